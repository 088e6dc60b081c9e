# pachost run config.yaml
# Every key is optional, and paths are relative to this file. "pachost docs config" lists them all.

ruleset: capture          # capture, capture-classic, royale, pacghost or zombies
layout: default           # a built-in maze (pachost layout), a .lay file, RANDOM or RANDOM13

bots:                     # in seat order: red, then blue
  - script: bots/capture/baseline.lua
    name: Lua
  - script: bots/capture/raider.js
    name: JavaScript

games: 1
# seed: 7                 # left out, one is chosen and printed
# replays: replays        # a folder for each game's replay

rules: {moves: 1200, starter: random}

# Times are counted in instructions, so a game ends the same way on every machine.
limits: {init: 15s, warn: 1s, move: 5s, warnings: 3}

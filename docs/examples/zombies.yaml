# pachost run docs/examples/zombies.yaml
# A series of 100 boards for the strongest built-in bot. docs/zombies.md lists the rules.

ruleset: zombies

bots:
  - builtin:planner.lua       # Pac-Man
  # - script: myzombies.js    # left out, the standard zombies play

rules: {shots: 3, turns: 1000}

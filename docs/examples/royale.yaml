# pachost run docs/examples/royale.yaml
# A series of 10 games between four built-in bots. docs/royale.md lists the rules.

ruleset: royale

bots:                       # 1 to 64; the maze grows with their number
  - builtin:baseline.lua
  - builtin:baseline.js
  - builtin:random.lua
  - builtin:random.js
  # - script: mybot.lua
  # - program: entries/ghostbuster    # a folder with a command.txt

rules: {turns: 500, power_turns: 10}

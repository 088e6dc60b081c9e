# pachost run docs/examples/pacghost.yaml
# One game between two built-in bots. docs/pacghost.md lists the rules.

ruleset: pacghost

bots:                         # who goes first is drawn
  - builtin:baseline.lua
  - builtin:random.js
  # - program: entries/sample    # instead of one of those: a folder with a command.txt

rules: {turns: 500, reload_turns: 20}

# pachost train docs/examples/learn-zombies.yaml --episodes 1000 --out horde.json
# The zombies learn against the baseline Pac-Man. docs/learning.md says how.

ruleset: zombies

bots:
  - builtin:baseline.lua
  - script: builtin:horde.js
    # learned: ../../horde.json     # to play with what they have learned, or to learn on from there

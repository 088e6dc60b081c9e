# pachost train docs/examples/learn-pacman.yaml --episodes 1000 --out pacman.json
# Pac-Man learns against the standard zombies. docs/learning.md says how.

ruleset: zombies

bots:
  - script: builtin:learner.lua
    # learned: ../../pacman.json    # to play with what it has learned, or to learn on from there

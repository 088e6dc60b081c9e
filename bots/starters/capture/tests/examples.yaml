# Drawn positions: pachost test mybot.lua tests   (or mybot.js). "pachost docs positions" lists every key.
# The digits 1 to 4 are where agents 0 to 3 now stand. Red's half is the left, and red has agents 0 and 2.

- name: goes for the nearest dot
  agent: 0
  board: |
    %%%%%%%%%%%%%%%%
    %3    1  .   %2%
    %%%%%%%%%%%%%%4%
    %%%%%%%%%%%%%%%%
  expect: [East]

- name: takes a full load home, away from a ghost
  agent: 0
  board: |
    %%%%%%%%%%%%%%%%
    %3 .     1.2 .4%
    %%%%%%%%%%%%%%%%
  carrying: 5
  never: [East, Stop]

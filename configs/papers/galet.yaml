# GALET: timing-assured min-cut, a greedy clean-up, then path groups. Needs a .lib and an .sdc.
flow:
  - galet-min-cut
  - abacus
  - global-swap
  - reorder
  - path-groups

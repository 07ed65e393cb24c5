# GALET alone: timing-assured min-cut with path groups between the cuts, then once more on the legal layout. Needs a .lib and an .sdc.
flow:
  - galet-min-cut
  - abacus
  - path-groups

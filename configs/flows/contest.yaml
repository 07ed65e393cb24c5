# The default flow without mirroring cells: the terms of the placement contests.
extends: default
remove: [flip]
options:
  cold-annealing: { mirror: false }

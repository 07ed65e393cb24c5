# The default flow for half-perimeter wirelength alone, without mirroring cells: the terms of the placement contests.
extends: default
remove: [flip]
options:
  nesterov: { objective: hpwl, tracks: null }
  cold-annealing: { objective: hpwl, mirror: false }
  reorder: { objective: hpwl }

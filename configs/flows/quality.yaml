# The shortest wires, for several times the run time of the default flow.
extends: default
options:
  nesterov: { sketches: 6, clouds: 2, finalists: 3, macroEffort: 1, growth: 1.03 }
  swap-back: { passes: 6 }
  cold-annealing: { moves: 8000 }
insert:
  - { after: abacus, use: global-swap }
  - { after: reorder, use: shift }

# About half the time of the contest flow, for a few percent more wire.
extends: contest
remove: [reorder]
options:
  nesterov: { clouds: 0, macroEffort: 1, growth: 1.15, overflow: 0.12, bins: 2 }
  settle: { bins: 4, hold: 0.3 } # Coarser bins miss the narrow pockets between macros.
  swap-back: { passes: 3 } # There is too little annealing to make up for fewer.
  cold-annealing: { moves: 30 }

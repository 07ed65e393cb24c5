# A space round the default flow, for the figures of docs/tune.md.
version: 1
base: default
space:
  nesterov.density: { min: 0.8, max: 1 }
  nesterov.overflow: { min: 0.05, max: 0.4, log: true }
  nesterov.growth: { min: 1.02, max: 1.2 }
  nesterov.bins: { min: 0.5, max: 8, log: true }
  abacus: [abacus, tetris]
  flip: [flip, null]
  cold-annealing.moves: { min: 10, max: 600, log: true }
  reorder.window: { min: 2, max: 5 }

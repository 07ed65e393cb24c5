# A space of global placements with no annealing after them, for the figures of docs/tune.md.
version: 1
base: { flow: [nesterov, abacus, flip, reorder] }
space:
  nesterov.density: { min: 0.5, max: 1 }
  nesterov.overflow: { min: 0.03, max: 0.6, log: true }
  nesterov.growth: { min: 1.03, max: 1.5, log: true }
  nesterov.bins: { min: 0.1, max: 8, log: true }
  services.optimizer: [descent/nesterov, descent/adam]
  services.penalty-schedule: [descent/adaptive, descent/geometric]
  abacus: [abacus, tetris]
  flip: [flip, null]
  reorder.window: { min: 2, max: 5 }
  reorder.passes: { min: 1, max: 5 }

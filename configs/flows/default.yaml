# Electrostatic global placement, Abacus legalization, then annealing and reordering. Takes movable macros too.
flow:
  - nesterov
  # Macros are legalized first, and the cells settle round them.
  - { use: macro-legalizer, when: movable-macros }
  - { use: nesterov, as: settle, when: movable-macros, options: { start: current, hold: 0.03 } }
  - { use: io-pins, as: rematch-pins, when: unplaced-ports }
  - abacus
  # Cells that found no room between the macros may have gone far.
  - { use: global-swap, as: swap-back, when: movable-macros, options: { passes: 1 } }
  - flip
  - { use: cold-annealing, options: { mirror: true } }
  - reorder
options:
  # A design with routing layers is placed for its Steiner trees, and any other for its half-perimeters.
  nesterov: { objective: auto, tracks: 0.65, finalists: 1, macroEffort: 3 }
  cold-annealing: { objective: auto }
  reorder: { objective: auto, sample: 0.06 }

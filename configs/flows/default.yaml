# Electrostatic global placement, Abacus legalization, then annealing and reordering. Takes movable macros too.
flow:
  - nesterov
  # Macros are legalized first, and the cells settle round them.
  - { use: macro-legalizer, when: movable-macros }
  - { use: nesterov, as: settle, when: movable-macros, options: { start: current } }
  - { use: io-pins, as: rematch-pins, when: unplaced-ports }
  - abacus
  - flip
  - { use: cold-annealing, options: { mirror: true } }
  - reorder

# Floorplans the macros of a mixed-size design and fixes them, then places the cells round them.
flow:
  - { use: ftafp/macros, when: movable-macros }
  - { use: macro-legalizer, when: movable-macros }
  - nesterov
  - abacus
  - global-swap
  - flip
  - reorder

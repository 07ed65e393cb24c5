# Placement, buffering and sizing, clock trees, and hold repair. It needs a .lib and an .sdc.
flow:
  - { use: nesterov, options: { density: 0.7 } }
  - { use: macro-legalizer, when: movable-macros }
  - { use: io-pins, as: rematch-pins, when: unplaced-ports }
  - abacus
  - tie-cells
  - repair-design
  - repair-setup
  - flip
  - clock-tree
  - { use: repair-setup, as: repair-setup-2 }
  - repair-hold

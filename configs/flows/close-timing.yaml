# Placement, buffering and sizing, clock trees, and hold repair. It needs a .lib and an .sdc.
flow:
  # The room that is left between the cells is for buffers, larger gates and wires.
  - { use: nesterov, options: { density: 0.7, objective: auto, tracks: 0.55 } }
  - { use: macro-legalizer, when: movable-macros }
  - { use: io-pins, as: rematch-pins, when: unplaced-ports }
  - abacus
  - flip
  - tie-cells
  - repair-design
  - { use: repair-setup, options: { rounds: 6 } }
  - clock-tree
  - { use: repair-setup, as: repair-setup-2 }
  - repair-hold

# What every config starts from: readers, services, and the stages before and after the flow.
readers:
  .aux: bookshelf
  .lef: lefdef
  .tlef: lefdef
  .def: lefdef
  .yaml: process
  .yml: process
  .gds: cell-layouts
  .lib: liberty
  .v: verilog
  .sv: verilog
  .yal: yal
  .blocks: blocks
  .channel: channel
  .cif: cif/read
  .sdc: sdc
  .spef: spef
  .guide: guides

services:
  milp-solver: highs
  partitioner: multilevel-fm
  executor: local
  synthesizer: yosys
  timing-engine: sta
  wirelength-model: wirelength/hpwl

setup:
  - { use: core, when: library-sites, unless: rows }
  - { use: io-pins, when: unplaced-ports }

# Ahead of a placer that cannot handle movable macros, they are placed together with the cells, and locked.
prepare:
  movable-macros:
    - { use: nesterov, as: place-macros }
    - { use: macro-legalizer, as: lock-macros }

finish:
  - { use: close-gaps, when: one-site-gap-rule }
  - { use: timing-report, when: timing-constraints }
  - report

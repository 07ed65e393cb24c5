# Mends a routed DEF in which cells were moved: only the nets that no longer fit are routed again.
extends: detail-route

# A cell that lies on others gets room first, with the least movement.
setup:
  - { use: remove-fillers, when: filled-rows, unless: legal-placement }
  - { use: macro-legalizer, when: movable-macros, unless: legal-placement }
  - { use: abacus, unless: legal-placement }
  - { use: close-gaps, when: one-site-gap-rule }

# With the cells' own layouts, as --pdk gives them, the chip is written and signed off as by tapeout.
finish:
  - { use: fillers, when: filled-rows, unless: legal-placement }
  - { use: extract, when: cell-layouts }
  - { use: write-sdc, when: timing-constraints }
  - { use: timing-report, when: timing-constraints }
  - { use: verilog/write, when: cell-layouts }
  - {
      use: verilog/write,
      as: powered-netlist,
      when: cell-layouts,
      options: { file: netlist.powered.v, powerPins: true },
    }
  - { use: gdsii, when: cell-layouts }
  - { use: abstract-lef, when: cell-layouts }
  - { use: sign-off, when: cell-layouts }
  - report

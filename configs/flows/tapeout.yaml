# From Verilog to a routed, timed and checked GDSII. It needs --pdk, and an .sdc for the clock.
# The placer is the only part under "flow", so "extends: [tapeout, mongrel]" swaps it and keeps the rest.
extends: default

setup:
  - { use: core, unless: rows }
  - { use: io-pins, when: unplaced-ports }
  - { use: nesterov, as: first-macros, when: movable-macros }
  - { use: macro-legalizer, as: seat-macros, when: movable-macros }
  - cut-rows
  - taps
  - power-grid

finish:
  - tie-cells
  - repair-design
  - { use: repair-setup, when: timing-constraints, options: { rounds: 6 } }
  - { use: clock-tree, when: timing-constraints }
  - { use: repair-setup, as: repair-setup-2, when: timing-constraints }
  - { use: repair-hold, when: timing-constraints }

  - pin-access
  - global-router
  - { use: detailed-router, as: route }
  - close-holes
  # While routing does not close, the cells round its violations get more room.
  - if: routing.violations > 0
    times: 3
    until: routing.violations == 0
    repeat:
      - { use: congestion/relieve, as: 'relieve-{n}' }
      - { use: nesterov, as: 'spread-{n}', options: { start: current } }
      - { use: abacus, as: 'legalize-{n}' }
      - { use: cold-annealing, as: 'anneal-{n}', options: { mirror: true } }
      - { use: repair-design, as: 'repair-design-{n}' }
      - { use: repair-hold, as: 'repair-hold-{n}', when: timing-constraints }
      - { use: pin-access, as: 'access-{n}' }
      - { use: global-router, as: 'guide-{n}' }
      - { use: detailed-router, as: 'route-{n}' }
      - { use: close-holes, as: 'holes-{n}' }
  # Antennas get jumpers. Those that are left get diodes, whose nets are routed again.
  - antenna-repair
  - if: routing.antennas > 0
    times: 3
    until: routing.antennas == 0
    repeat:
      - { use: antenna-repair/diodes, as: 'diodes-{n}' }
      - { use: pin-access, as: 'diode-access-{n}' }
      - { use: global-router, as: 'diode-guide-{n}' }
      - { use: detailed-router, as: 'diode-route-{n}' }
      - { use: antenna-repair, as: 'jumpers-{n}' }
  - { use: close-holes, as: last-holes }

  - extract
  - { use: timing-report/check, when: timing-constraints }
  # Routed wires differ from estimates. What they bring over a limit or under hold is repaired, and routed again.
  - if: routing.violations == 0 and (timing.limits > 0 or timing.hold < 0)
    times: 3
    until: not (timing.limits > 0 or timing.hold < 0)
    repeat:
      - { use: repair-design, as: 'mend-limits-{n}', when: timing-constraints, options: { limitMargin: 0.1 } }
      - { use: repair-hold, as: 'mend-hold-{n}', when: timing-constraints }
      - { use: pin-access, as: 'mend-access-{n}', when: timing-constraints }
      - { use: global-router, as: 'mend-guide-{n}', when: timing-constraints }
      - { use: detailed-router, as: 'mend-route-{n}', when: timing-constraints }
      - { use: antenna-repair, as: 'mend-jumpers-{n}', when: timing-constraints }
      - if: routing.antennas > 0
        times: 1
        repeat:
          - { use: antenna-repair/diodes, when: timing-constraints }
          - { use: pin-access, when: timing-constraints }
          - { use: global-router, when: timing-constraints }
          - { use: detailed-router, when: timing-constraints }
          - { use: antenna-repair, when: timing-constraints }
      - { use: close-holes, as: 'mend-holes-{n}', when: timing-constraints }
      - { use: extract, as: 'extract-{n}', when: timing-constraints }
      - { use: timing-report/check, as: 'check-{n}', when: timing-constraints }

  - fillers
  - { use: write-sdc, when: timing-constraints }
  - { use: timing-report, when: timing-constraints }
  - verilog/write
  - { use: verilog/write, as: powered-netlist, options: { file: netlist.powered.v, powerPins: true } }
  - gdsii
  - abstract-lef
  - sign-off
  - report

options:
  # The rest is room for buffers and wires.
  nesterov: { density: 0.7, tracks: 0.55 }
  # Every via adds resistance and is a risk to the yield, so a chip pays more wire to save one.
  global-router: { viaCost: 30 }
  detailed-router: { viaCost: 12 }

# HAN-LACAD-G (Kang and Chong), from a netlist to the masks of a gate array. Describe the array in the options of gate-array.
setup:
  - { use: core, when: library-sites, unless: rows }
  - { use: io-pins, when: unplaced-ports }
  - gate-array
flow:
  - { use: min-cut, options: { padGroups: true, seeded: true } }
  - abacus
  - { use: pairwise-interchange, options: { objective: density } }
insert:
  - { before: report, use: channel-global-router }
  - { before: report, use: channel-router, options: { effort: 0 } }
  - { before: report, use: area }
  - { before: report, use: cif }

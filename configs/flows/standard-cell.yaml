# From a YAL or LEF netlist to wires: standard cells, with channels as tall as they need and inserted feedthroughs.
extends: default
setup:
  - { use: core, when: library-sites, unless: rows }
  - { use: io-pins, when: unplaced-ports }
  - standard-cell
insert:
  - { before: report, use: channel-global-router }
  - { before: report, use: channel-reroute }
  - { before: report, use: channel-router }
  - { before: report, use: area }
  - { before: report, use: cif }
  - { before: report, use: gdsii }
options:
  # A channel's tracks follow the nets' horizontal spans, which half-perimeters measure better than Steiner trees do.
  nesterov: { objective: hpwl, tracks: null }
  cold-annealing: { objective: hpwl }
  reorder: { objective: hpwl }

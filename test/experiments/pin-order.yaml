# Lee's router at true pin columns and at cell centres, on gate arrays with few tracks. A run that is not ok left nets out.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
configs:
  true-pins: { extends: paper-lee, remove: [cif, gdsii] }
  centres: { extends: paper-lee, remove: [cif, gdsii], options: { pin-order-router: { pins: centre } } }
set: { gate-array.rows: 26, gate-array.slots: 300, gate-array.slotWidth: 20, gate-array.pads: 21 }
matrix:
  gate-array.tracks: [9, 10]
metric: claim:overflow
seeds: 5

# Kang's system on the gate array that primary1's header describes, with two and three layers, and without interchange.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
configs:
  two-layers: { extends: han-lacad, remove: [cif] }
  three-layers: { extends: han-lacad, remove: [cif], options: { channel-router: { layers: 3 } } }
  no-interchange: { extends: han-lacad, remove: [cif, pairwise-interchange] }
set:
  {
    gate-array.rows: 26,
    gate-array.slots: 300,
    gate-array.slotWidth: 20,
    gate-array.tracks: 13,
    gate-array.pads: 21,
  }
metric: claim:tracks
seeds: 5

# Tawada's Table 1: GALET beside its own min-cut without timing, at a period that can be met.
version: 1
with:
  - pdk/nangate45/Nangate45.lef
  - pdk/nangate45/nangate45_typ.lib
root: ../../../shared/benchmarks
designs:
  - { name: aes, files: [nangate45-unplaced/aes_cipher_top/aes_cipher_top.def, ./clocks/aes.sdc] }
configs:
  untimed: { flow: [{ use: galet-min-cut, options: { timingWeight: 0, improveEvery: 0 } }, abacus] }
  paper-tawada: paper-tawada
set: { sdc.period: 1.04 }
metric: claim:timing.violating
seeds: 5

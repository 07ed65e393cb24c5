# What FD-Mongrel adds to our own KraftwerkNC on a larger design.
version: 1
with:
  - pdk/nangate45/Nangate45.lef
  - pdk/nangate45/nangate45_typ.lib
root: ../../../shared/benchmarks
designs:
  - { name: aes, files: [nangate45-unplaced/aes_cipher_top/aes_cipher_top.def, ./clocks/aes.sdc] }
configs:
  kraftwerk-nc: kraftwerk-nc
  kraftwerk-nc-mongrel: kraftwerk-nc-mongrel
metric: [timing.tns, timing.wns, hpwl]
seeds: 5

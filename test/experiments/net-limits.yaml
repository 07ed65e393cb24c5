# Sung and Hur's Tables 2 to 4: KraftwerkNC run to its end, and stopped early for FD-Mongrel.
version: 1
with:
  - pdk/nangate45/Nangate45.lef
  - pdk/nangate45/nangate45_typ.lib
root: ../../../shared/benchmarks
designs:
  - { name: gcd, files: [nangate45-unplaced/gcd/gcd.def, ./clocks/gcd.sdc] }
configs:
  classic: { flow: [{ use: kraftwerk-nc, options: { classic: true } }, abacus] }
  paper-sung: paper-sung
  kraftwerk-nc: kraftwerk-nc
  kraftwerk-nc-mongrel: kraftwerk-nc-mongrel
metric: [timing.tns, timing.wns, hpwl]
seeds: 5

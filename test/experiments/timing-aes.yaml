# At this period default fails a tenth of the endpoints of aes, by OpenSTA. The timing bench suite derives it afresh.
version: 1
root: ../../../shared/benchmarks
designs:
  - name: aes
    files:
      - nangate45-unplaced/aes_cipher_top/aes_cipher_top.def
      - nangate45-unplaced/aes_cipher_top/aes_cipher_top.sdc
with:
  - pdk/nangate45/Nangate45.lef
  - pdk/nangate45/nangate45_typ.lib
configs: [default, timing]
set: { sdc.period: 0.968 }
metric: claim:timing.tns
seeds: 3

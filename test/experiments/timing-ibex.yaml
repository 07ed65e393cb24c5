# At this period default fails a tenth of the endpoints of ibex, by OpenSTA. The timing bench suite derives it afresh.
version: 1
root: ../../../shared/benchmarks
designs:
  - name: ibex
    files:
      - nangate45-unplaced/ibex_core/ibex_core.def
      - nangate45-unplaced/ibex_core/ibex_core.sdc
with:
  - pdk/nangate45/Nangate45.lef
  - pdk/nangate45/nangate45_typ.lib
configs: [default, timing]
set: { sdc.period: 2.147 }
metric: claim:timing.tns
seeds: 3

# Kim and Shin's Tables 1 and 4, once routed: the cut cost against wirelength, and greedy moves against sintering.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
configs:
  sintering: { extends: quadrisection, insert: &route [{ before: report, use: maze-router }] }
  greedy: { extends: quadrisection, insert: *route, options: { sintering: { acceptance: 0 } } }
  cut: { extends: quadrisection, insert: *route, options: { quadrisection: { cost: cut } } }
seeds: 5

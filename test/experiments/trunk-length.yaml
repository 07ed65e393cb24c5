# Kozawa's five procedures by trunk length, when just legalized and after reorder and shift.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1-ws02, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
configs:
  a-legalized: { extends: trunk-a, remove: [reorder, shift] }
  b-legalized: { extends: trunk-b, remove: [reorder, shift] }
  c-legalized: { extends: trunk-c, remove: [reorder, shift] }
  d-legalized: { extends: trunk-d, remove: [reorder, shift] }
  e-legalized: { extends: trunk-e, remove: [reorder, shift] }
  a: trunk-a
  b: trunk-b
  c: trunk-c
  d: trunk-d
  e: trunk-e
metric: claim:trunk
seeds: 5

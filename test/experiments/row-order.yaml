# Yan's Table II: the paper's count of feedthroughs with the best order of 4 to 20 rows.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
  - { name: primary2, files: [mcnc-yal/primary2/primary2.yal] }
configs: [paper-yan]
set: { yal.whitespace: 0.2 }
matrix:
  yal.rows: [4, 8, 20]
metric: claim:pairwise
seeds: 5

# True feedthroughs of Yan's system, alone and at full strength, beside placers that minimise wirelength.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1, files: [mcnc-yal/primary1/primary1.yal] }
  - { name: primary2, files: [mcnc-yal/primary2/primary2.yal] }
configs:
  ilp-rows: ilp-rows
  paper-yan: { extends: paper-yan, insert: &count [{ before: report, use: row-exchange/count }] }
  default: { extends: default, insert: *count }
  min-cut: { extends: min-cut, insert: *count }
  mongrel: { extends: mongrel, insert: *count }
metric: claim:feedthroughs
seeds: 5

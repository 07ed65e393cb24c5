# Table 3 of Kim and Shin: quadrisection without and with routing regions, where cells take most tracks over them.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary2, files: [mcnc-yal/primary2/primary2.yal] }
configs:
  without:
    extends: quadrisection
    insert: [{ before: report, use: maze-router }]
    options:
      yal: &rows { whitespace: 0.4 }
      maze-router: &router { capacity: 0.44, cellBlockage: 0.6, passes: 30 }
  with:
    extends: routing-regions
    options:
      yal: *rows
      maze-router: *router
      routing-regions: { capacity: 0.44, cellBlockage: 0.6 }
seeds: 5

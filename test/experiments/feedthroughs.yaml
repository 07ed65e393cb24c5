# Li's Table 2: the CB-Tree baseline beside the feedthrough-aware floorplanner, both at three tenths of the usual effort.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: n10, files: [gsrc-hard/n10/n10.blocks] }
  - { name: n30, files: [gsrc-hard/n30/n30.blocks] }
  - { name: n50, files: [gsrc-hard/n50/n50.blocks] }
  - { name: n100, files: [gsrc-hard/n100/n100.blocks] }
  - { name: ami33, files: [mcnc-hard/ami33/ami33.blocks] }
  - { name: ami49, files: [mcnc-hard/ami49/ami49.blocks] }
configs:
  cb-tree: { extends: floorplan, options: { ftafp: { slack: false } } }
  ftafp: floorplan-feedthrough
set: { ftafp.effort: 0.3 }
metric: claim:feedthrough.length
seeds: 5

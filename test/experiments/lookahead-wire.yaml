# What lookahead search adds to min-cut, when just legalized and after each preset's clean-up.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1-ws02, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
  - { name: primary2, files: [mcnc-yal/primary2/primary2.yal] }
configs:
  min-cut-legalized: { extends: min-cut, remove: [pairwise-interchange, global-swap, reorder] }
  lookahead-legalized: { extends: lookahead, remove: [pairwise-interchange, global-swap, reorder, shift] }
  min-cut: min-cut
  lookahead: lookahead
seeds: 5

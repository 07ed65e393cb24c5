# Mongrel with its clean-up and as the paper has it; and what interleaving gains straight after it.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: primary1-ws02, files: [mcnc-place/primary1/primary1.nf.WS02.aux] }
configs:
  mongrel: mongrel
  legalized: { extends: mongrel, remove: [global-swap, interleave, swap-again, reorder, shift] }
  interleaved: { extends: mongrel, remove: [global-swap, swap-again, reorder, shift] }
  paper-hur: paper-hur
seeds: 5

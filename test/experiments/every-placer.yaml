# Every preset that places rows without timing, on one design. For exact times add --jobs 1 --set local.reuse=false.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: ispd04-ibm01, files: [ispd04-fastplace/ibm01/ibm01.aux] }
configs:
  - default
  - fast
  - quality
  - min-cut
  - quadrisection
  - net-distance
  - kraftwerk
  - fd-mongrel
  - mongrel
  - lookahead
  - annealing
  - quenching
  - ilp-rows
  - trunk-a
  - trunk-b
  - trunk-c
  - trunk-d
  - trunk-e
seeds: 1

# Mongrel on a design of 12,506 cells.
version: 1
root: ../../../shared/benchmarks
designs:
  - { name: ispd04-ibm01, files: [ispd04-fastplace/ibm01/ibm01.aux] }
configs: [mongrel]
seeds: 5

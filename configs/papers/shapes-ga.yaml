# Packs blocks of any rectilinear shape by adjacency, in an order found by a genetic algorithm.
setup: []
flow:
  - shape-ga
  - feedthrough-estimate

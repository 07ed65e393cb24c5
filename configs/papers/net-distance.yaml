# Net-distance clustering with hierarchical annealing (Kubota, Wakabayashi, Koide and Tsuji).
flow:
  - net-distance
  - abacus
  - global-swap
  - reorder

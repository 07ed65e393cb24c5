# Oh and Hur's optimal interleaving alone, without clusters. It improves the placement that the input has.
flow:
  - abacus
  - { use: interleave, options: { clustering: false } }

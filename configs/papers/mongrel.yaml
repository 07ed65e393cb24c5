# Mongrel: relaxation-based local search from a random start, then optimal interleaving within a greedy clean-up.
flow:
  - use: rbls
    options: { density: 0.98, binSlack: 0.3 }
  - abacus
  - global-swap
  - interleave
  - { use: global-swap, as: swap-again }
  - reorder
  - shift

# Kraftwerk, ripple moves along its spreading forces (FD-Mongrel), then optimal interleaving within a greedy clean-up.
flow:
  - kraftwerk
  - fd-mongrel
  - abacus
  - global-swap
  - interleave
  - { use: global-swap, as: swap-again }
  - reorder
  - shift

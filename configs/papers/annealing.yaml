# Simulated annealing among bins from a random start, then legalization and greedy clean-up.
flow:
  - annealing
  - abacus
  - global-swap
  - reorder
  - shift

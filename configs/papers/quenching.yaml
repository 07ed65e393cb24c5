# Simulated quenching by step costs (SCS), then legalization and greedy clean-up.
flow:
  - quenching
  - abacus
  - global-swap
  - reorder
  - shift

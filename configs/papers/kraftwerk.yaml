# Force-directed quadratic placement (Kraftwerk), then legalization and a greedy clean-up.
flow:
  - kraftwerk
  - abacus
  - global-swap
  - reorder
  - shift

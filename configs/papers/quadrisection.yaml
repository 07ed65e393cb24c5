# Four-way partition on wirelength with region refinement, then simulated sintering (Kim and Shin, 1995).
flow:
  - quadrisection
  - abacus
  - sintering

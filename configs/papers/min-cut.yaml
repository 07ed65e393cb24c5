# Recursive bisection with terminal propagation, then pairwise interchange (Kang and Chong, 1990).
flow:
  - min-cut
  - abacus
  - pairwise-interchange
  - global-swap
  - reorder

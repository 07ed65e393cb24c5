# Kozawa's procedure B: clustering on a line, a simple zigzag, net balance in the rows.
services:
  # Vertical wire is free in the paper. A small price keeps it from growing for next to no gain.
  wirelength-model: { use: wirelength/trunk, options: { branches: 0.1 } }
flow:
  - linear-clustering
  - use: zigzag
    options: { strips: 1 }
  - net-balance
  - abacus
  - reorder
  - shift
  - wirelength

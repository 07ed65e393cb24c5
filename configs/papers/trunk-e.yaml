# Kozawa's procedure E: clustering in two dimensions, net balance in the rows.
services:
  # Vertical wire is free in the paper. A small price keeps it from growing for next to no gain.
  wirelength-model: { use: wirelength/trunk, options: { branches: 0.1 } }
flow:
  - cluster-2d
  - net-balance
  - abacus
  - reorder
  - shift
  - wirelength

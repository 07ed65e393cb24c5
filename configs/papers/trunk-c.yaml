# Kozawa's procedure C: net balance on a line, a multiple zigzag, net balance in the rows.
services:
  # Vertical wire is free in the paper. A small price keeps it from growing for next to no gain.
  wirelength-model: { use: wirelength/trunk, options: { branches: 0.1 } }
flow:
  - net-balance/line
  - zigzag
  - net-balance
  - abacus
  - reorder
  - shift
  - wirelength

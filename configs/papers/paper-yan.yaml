# Yan's three phases alone: partition into rows, order the rows by the paper's count, order each row.
flow:
  - row-partition
  - { use: ilp-row-order, options: { objective: pairwise } }
  - linear-placement
  - abacus

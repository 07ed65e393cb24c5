# Yan's three phases: partition into rows, order the rows for few feedthroughs, order each row.
# The order is exact up to 22 rows. For the integer program: --set ilp-row-order.method=ilp
flow:
  - row-partition
  - ilp-row-order
  - linear-placement
  - abacus
  - reorder
  - shift

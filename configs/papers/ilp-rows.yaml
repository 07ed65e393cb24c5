# Few feedthroughs: Yan's three phases on the true count, with FM between the rows, and a clean-up within them.
flow:
  - row-partition
  - ilp-row-order
  - row-exchange
  - linear-placement
  - abacus
  - reorder
  - shift
insert:
  - { before: report, use: row-exchange/count }

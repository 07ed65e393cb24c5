# Min-cut placement improved by lookahead search (Ueda), then legalization and greedy clean-up.
flow:
  - min-cut
  # Small bins keep more of what min-cut has settled.
  - use: lookahead
    options: { cellsPerBin: 3, effort: 1000 }
  - abacus
  - global-swap
  - reorder
  - shift

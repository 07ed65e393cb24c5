# Min-cut placement improved by lookahead search (Ueda) on wirelength, then legalization and greedy clean-up.
flow:
  - min-cut
  # Small, evenly filled bins leave the legalizer little to undo.
  - use: lookahead
    options: { cellsPerBin: 3, effort: 1000, fill: even }
  - abacus
  - pairwise-interchange
  - global-swap
  - reorder
  - shift

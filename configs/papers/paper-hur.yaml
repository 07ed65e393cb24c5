# Mongrel as Hur and Oh describe it: one grid of bins that hold a dozen cells, both bounds, no uphill move, then interleaving.
flow:
  - use: rbls
    options: { coarsestRows: 100000, cellsPerBin: 12, binSlack: 0.05, uphill: 0 }
  - abacus
  - { use: interleave, options: { window: 24 } }

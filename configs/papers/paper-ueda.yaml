# Ueda's system alone: min-cut, lookahead search on the force-balance cost with even fill, and legalization.
flow:
  - min-cut
  - { use: lookahead, options: { objective: force, fill: even } }
  - abacus

# Kaneko's simulated quenching by step costs (SCS) alone, and legalization.
flow:
  - quenching
  - abacus

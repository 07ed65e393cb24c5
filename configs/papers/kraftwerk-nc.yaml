# Kraftwerk under limits on the lengths of critical nets, then legalization. Needs a .lib and an .sdc.
flow:
  - kraftwerk-nc
  - abacus

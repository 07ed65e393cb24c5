# KraftwerkNC, then FD-Mongrel under the same limits, and legalization. Needs a .lib and an .sdc.
flow:
  - kraftwerk-nc
  - { use: fd-mongrel, options: { cellsPerBin: 12 } }
  - abacus

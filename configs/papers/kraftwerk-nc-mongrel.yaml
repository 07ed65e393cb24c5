# KraftwerkNC, then FD-Mongrel under the same limits, with its exchanges once more on the legal sites. Needs a .lib and an .sdc.
flow:
  - kraftwerk-nc
  - { use: fd-mongrel, options: { cellsPerBin: 12 } }
  - abacus
  - mongrel-exchange

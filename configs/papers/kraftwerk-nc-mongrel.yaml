# KraftwerkNC, then FD-Mongrel under the same limits, with its exchanges put off until the cells are on their sites. Needs a .lib and an .sdc.
flow:
  - kraftwerk-nc
  - { use: fd-mongrel, options: { cellsPerBin: 12, exchanges: 0 } }
  - abacus
  - mongrel-exchange

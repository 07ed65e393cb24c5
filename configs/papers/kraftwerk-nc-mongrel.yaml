# KraftwerkNC stopped early, then FD-Mongrel under the same limits, and legalization. Needs a .lib and an .sdc.
flow:
  - { use: kraftwerk-nc, options: { overflow: 0.15 } }
  - fd-mongrel
  - abacus

# Sung and Hur's system alone: classic KraftwerkNC stopped early, FD-Mongrel, and legalization. Needs a .lib and an .sdc.
flow:
  - { use: kraftwerk-nc, options: { classic: true, overflow: 0.25 } }
  # The paper's threshold follows the utilisation, to which a lower density is raised.
  - { use: fd-mongrel, options: { density: 0.01 } }
  - abacus

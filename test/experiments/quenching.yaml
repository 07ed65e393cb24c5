# Kaneko's Table 4.1: SCS with 1 and 30 loops, and annealing run until it has converged.
# First, from the top folder: cellwright generate data30 --out out/data30
version: 1
designs: [../../out/data30/data30.aux]
configs:
  annealing: { flow: [{ use: annealing, options: { range: whole, effort: 26000 } }, abacus] }
  scs-1: { extends: paper-kaneko, options: { quenching: { loops: 1 } } }
  scs-30: { extends: paper-kaneko, options: { quenching: { loops: 30 } } }
seeds: 5

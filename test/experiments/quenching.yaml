# Kaneko's Tables 3.2 and 4.1: each method with one loop, SCS with 30, and annealing run until it has converged.
# First, from the top folder: cellwright generate data30 --out out/data30
version: 1
designs: [../../out/data30/data30.aux]
configs:
  annealing: { flow: [{ use: annealing, options: { range: whole, effort: 26000 } }, abacus] }
  fvs: { extends: paper-kaneko, options: { quenching: { method: fvs, loops: 1 } } }
  fvch: { extends: paper-kaneko, options: { quenching: { method: fvch, loops: 1 } } }
  scm: { extends: paper-kaneko, options: { quenching: { method: scm, loops: 1 } } }
  scs-1: { extends: paper-kaneko, options: { quenching: { loops: 1 } } }
  scs-30: { extends: paper-kaneko, options: { quenching: { loops: 30 } } }
  scs-30-stable: { extends: paper-kaneko, options: { quenching: { loops: 30, ties: stable } } }
  scsv2a: { extends: paper-kaneko, options: { quenching: { method: scsv2a, loops: 1 } } }
  scsv2b: { extends: paper-kaneko, options: { quenching: { method: scsv2b, loops: 1 } } }
seeds: 5

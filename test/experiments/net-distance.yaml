# Kubota's Table 1: a design whose optimum is known, when just legalized and after a clean-up.
# First, from the top folder: cellwright generate known-optimum --cells 2000 --out out/known
version: 1
designs: [../../out/known/known-optimum-2000.aux]
configs: [paper-kubota, net-distance]
seeds: 5

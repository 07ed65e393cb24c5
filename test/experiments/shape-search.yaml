# Nakaya's genetic search beside as many random orders, on a puzzle whose nets give nothing away.
# First, from the top folder: cellwright generate cut-up --random-nets --out out/puzzle
version: 1
designs: [../../out/puzzle/cut-up-15x16.blocks]
configs:
  genetic: shapes-ga
  random: { extends: shapes-ga, options: { shape-ga: { search: random } } }
seeds: 5

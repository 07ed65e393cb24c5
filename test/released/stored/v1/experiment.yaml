version: 1
designs: [design/d.aux]
configs: [fast]
matrix: { abacus: [abacus, tetris] }
seeds: 2

# Fixed-outline floorplanning of hard, soft and pre-placed blocks, for the shortest wires.
setup: []
flow:
  - ftafp
  - feedthrough-estimate

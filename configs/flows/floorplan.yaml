# Fixed-outline floorplanning of hard, soft and pre-placed blocks, for the shortest wires.
setup: []
flow:
  - { use: ftafp, unless: many-blocks }
  - { use: analytic-floorplan, when: many-blocks }
  - feedthrough-estimate

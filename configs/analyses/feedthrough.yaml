# Only estimates the feedthroughs of a given floorplan: add --set blocks.placement=FILE.
setup: []
flow:
  - feedthrough-estimate

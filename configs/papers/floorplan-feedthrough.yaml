# Floorplanning that gives up a little wirelength for fewer and shorter feedthroughs.
extends: floorplan
options:
  ftafp: { feedthrough: 0.5, feedthroughLength: 1.5, commonEdge: 0.1 }
flow: [ftafp, feedthrough-estimate] # The paper's method, however many blocks there are.

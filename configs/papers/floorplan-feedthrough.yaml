# Floorplanning that gives up a little wirelength for fewer and shorter feedthroughs.
extends: floorplan
options:
  ftafp: { feedthrough: 0.5, feedthroughLength: 1.5, commonEdge: 0.1 }

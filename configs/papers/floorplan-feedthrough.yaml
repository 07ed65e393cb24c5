# Floorplanning that gives up a little wirelength for fewer feedthroughs and longer common edges.
extends: floorplan
options:
  ftafp: { feedthrough: 1.5, commonEdge: 0.7 }

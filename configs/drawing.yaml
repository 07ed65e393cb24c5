# The stage with which the viewer saves the wires and shapes that a design's own format cannot hold.
finish: [cif]

# Moves nothing: writes a layout that is already placed, or a CIF file, as layout.cif and layout.gds.
setup: []
flow:
  - cif
  - gdsii

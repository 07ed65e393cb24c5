# Routes the placement that the input has in channels between its rows, and writes the masks.
setup:
  - { use: standard-cell, unless: layout-style }
  - { use: abacus, unless: legal-placement }
flow:
  - channel-global-router
  - channel-reroute
  - channel-router
  - area
  - cif
  - gdsii

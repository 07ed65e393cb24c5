# Routes the placement that a DEF has, down to every wire and via, and writes routed.def.
flow:
  - routing-layers
  - pin-access
  - global-router
  - { use: detailed-router, options: { onViolations: fail } }

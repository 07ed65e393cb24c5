# Quadrisection that keeps regions empty where the wires do not fit (Kim and Shin, 1995), then routes.
# To tighten the capacities, set both routing-regions.capacity and maze-router.capacity.
flow:
  - routing-regions
  - abacus
  - sintering
  - routing-regions/release
insert:
  - { before: report, use: maze-router }
  - { before: report, use: congestion }

plugins: [../../dist/third-party.js]
services:
  partitioner: x-partitioner
  wirelength-model: x-wirelength
  timing-engine: x-timing
  milp-solver: x-solver
flow: [x-floorplanner, x-placer, x-refiner, x-marker, x-legalizer, x-detailed-placer, x-analyzer]
finish: [x-writer]

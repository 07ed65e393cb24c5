export * from './detail/index.js';
export { CapacityGrid } from './rows/capacity-grid.js';
export { FreeRows } from './rows/free-rows.js';
export { Lanes, sortByCentre } from './rows/lanes.js';
export { SegmentIndex } from './rows/segment-index.js';
export * from './legalize/index.js';
export * from './top-down/index.js';
export { negotiatePlaces } from './negotiate/on-rows.js';
export { adaptedFeatures, adaptPlacers } from './adapt/adapter.js';

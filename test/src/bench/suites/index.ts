// Every export of this file is a suite.
export * from './compare.js';
export * from './equal-time.js';
export * from './floorplans.js';
export * from './known-optimum.js';
export * from './lefdef.js';
export * from './macros.js';
export * from './mongrel.js';
export * from './partitioning.js';
export * from './scale.js';
export * from './standard-cells.js';
export * from './start-up.js';
export * from './threads.js';
export { viewer } from './viewer.js';
export * from './timing.js';
export * from './presets.js';
export * from './routing.js';
export { tune } from './tune.js';
export { largeRouting, routing } from './detailed-routing.js';

export * from './bin-nets.js';
export * from './binned-cells.js';
export * from './bounds.js';
export * from './grid.js';
export * from './ripple.js';
export * from './stage.js';
export * from './unbin.js';
export { Positions } from './positions.js';

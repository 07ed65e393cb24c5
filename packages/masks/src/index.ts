export * from './drawing.js';
export * from './flatten.js';
export * from './grid.js';
export * from './layout.js';
export { centreOf } from './masters.js';
export * from './transform.js';
export { CELL_LAYOUTS } from './cell-layouts.js';
export type { CellLayout } from './cell-layouts.js';

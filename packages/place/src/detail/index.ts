export * from './exchanges.js';
export * from './moves.js';
export * from './net-boxes.js';
export * from './net-pulls.js';
export * from './passes.js';
export * from './row-layout.js';
export * from './window-nets.js';
export { moveTallCells, tallCells } from './tall-cells.js';
export { CELL_ROOM, DENSITY_BIN_ROWS } from './density-limit.js';

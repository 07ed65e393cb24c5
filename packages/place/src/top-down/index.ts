export { CellCentres } from './cell-centres.js';
export { longerAxis, middleOf, RowSupply, spanOf, splitRect } from './row-supply.js';
export type { Axis } from './row-supply.js';

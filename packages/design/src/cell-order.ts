import { movableCells } from './design.js';
import type { Design } from './design.js';

/** The artifact of a one-dimensional placement: an `Int32Array` of cells, from one end of the line to the other. */
export const CELL_ORDER = 'cell-order';

/** Each movable cell once: in the artifact's order, and then any that it lacks in the netlist's. */
export function lineOfCells(design: Design, artifacts: Readonly<Record<string, unknown>>): number[] {
  const given = artifacts[CELL_ORDER];
  const cells = new Set([...(given instanceof Int32Array ? given : []), ...movableCells(design)]);
  return [...cells].filter((cell) => design.cells.fixed[cell] === 0);
}

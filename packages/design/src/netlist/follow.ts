// For an artifact's `follow`: data by index, carried over an edit of the netlist.
import type { Placement } from '../placement.js';
import type { NetlistEdit } from './compare.js';

type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

/** A list of cells, without those that are gone. */
export function followCells(cells: Int32Array, edit: NetlistEdit): Int32Array {
  return cells.map((cell) => edit.cells[cell]).filter((cell) => cell >= 0);
}

/** One value a cell. `fresh` gives those of the cells that were added. */
export function followCellColumn<T extends Numbers>(
  column: T,
  edit: NetlistEdit,
  fresh: (cell: number) => number,
): T {
  return followColumn(column, edit.cells, edit.after.cells.count, fresh);
}

export function followNetColumn<T extends Numbers>(
  column: T,
  edit: NetlistEdit,
  fresh: (net: number) => number,
): T {
  return followColumn(column, edit.nets, edit.after.nets.count, fresh);
}

/** The cells that were added are unplaced, or where `others`, a placement of the new design, has them. */
export function followPlacement(
  { x, y, orientation }: Placement,
  edit: NetlistEdit,
  others?: Placement,
): Placement {
  return {
    x: followCellColumn(x, edit, (cell) => others?.x[cell] ?? NaN),
    y: followCellColumn(y, edit, (cell) => others?.y[cell] ?? NaN),
    orientation: followCellColumn(orientation, edit, (cell) => others?.orientation[cell] ?? 0),
  };
}

function followColumn<T extends Numbers>(
  column: T,
  map: Int32Array,
  count: number,
  fresh: (index: number) => number,
): T {
  const followed = new (column.constructor as new (length: number) => T)(count);
  for (let index = 0; index < count; index++) followed[index] = fresh(index);
  for (let old = 0; old < column.length; old++) if (map[old] >= 0) followed[map[old]] = column[old];
  return followed;
}

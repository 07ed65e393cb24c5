/**
 * Values on a grid, row by row. For a delay or a slew, x is the input slew and y the load. For a setup time,
 * x is the clock's slew and y the data's. An axis of one point has no bearing on the value.
 */
export interface LookupTable {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly values: readonly number[];
}

export function constantTable(value: number): LookupTable {
  return { x: [0], y: [0], values: [value] };
}

/** Bilinear interpolation. Beyond the grid, its outermost cells are extended. */
export function lookUp({ x, y, values }: LookupTable, atX: number, atY: number): number {
  const columns = y.length;
  let row = 0;
  let column = 0;
  while (row < x.length - 2 && atX > x[row + 1]) row++;
  while (column < columns - 2 && atY > y[column + 1]) column++;
  const right = columns > 1 ? 1 : 0;
  const across = right ? (atY - y[column]) / (y[column + 1] - y[column]) : 0;
  const near = row * columns + column;
  const low = values[near] + across * (values[near + right] - values[near]);
  if (x.length === 1) return low;
  const far = near + columns;
  const high = values[far] + across * (values[far + right] - values[far]);
  return low + ((atX - x[row]) / (x[row + 1] - x[row])) * (high - low);
}

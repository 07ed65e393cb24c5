import type { Grid } from '@cellwright/gcells';

/**
 * The tracks to add to each channel of one line of channels. A channel between crowded neighbours gets some even if
 * it has room itself, so that a routing region is unbroken. At an end, the channel stands in for its missing neighbour.
 */
export function smoothedOverflow(density: readonly number[], capacity: readonly number[]): number[] {
  const excess = density.map((wires, at) => wires - capacity[at]);
  return excess.map((own, at) => Math.max(0, own, ((excess[at - 1] ?? own) + (excess[at + 1] ?? own)) / 2));
}

/** By edge of the grid: the same, along each row and each column. */
export function channelOverflows(
  grid: Grid,
  density: ArrayLike<number>,
  capacity: ArrayLike<number>,
): Float64Array {
  const { columns, rows } = grid;
  const range = (length: number): number[] => Array.from({ length }, (_, at) => at);
  const lines = [
    ...range(rows).map((row) => range(columns - 1).map((column) => 2 * (row * columns + column))),
    ...range(columns).map((column) => range(rows - 1).map((row) => 2 * (row * columns + column) + 1)),
  ];
  const overflow = new Float64Array(2 * grid.tiles);
  for (const edges of lines) {
    const along = (values: ArrayLike<number>): number[] => edges.map((edge) => values[edge]);
    smoothedOverflow(along(density), along(capacity)).forEach((tracks, at) => (overflow[edges[at]] = tracks));
  }
  return overflow;
}

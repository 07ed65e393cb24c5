import { definePlugin, z } from '@cellwright/kernel';
import { coreRect, freshPlacement, hpwl, movableCells, pinX, pinY } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

export default definePlugin({
  id: 'my-plugin',
  kind: 'global-placer',
  summary: 'Pulls each cell to the centre of its nets, then spreads the cells evenly in that order.',
  options: z.object({
    rounds: z.int().min(0).default(40).meta({ description: 'How often to pull and spread.', unit: 'rounds' }),
  }),
  unsupported: ['fences'],
  async run({ design, state, options, random, emit, proceed }) {
    const placement = freshPlacement(design, state.placement);
    const cells = movableCells(design);
    for (const cell of cells) [placement.x[cell], placement.y[cell]] = [random.next(), random.next()];
    spread(design, placement, cells);
    for (let round = 1; round <= options.rounds && (await proceed()); round++) {
      pull(design, placement, 'x');
      pull(design, placement, 'y');
      spread(design, placement, cells);
      const values = { hpwl: hpwl(design, placement) };
      // The snapshot is what `run --watch` shows.
      emit({ type: 'progress', fraction: round / options.rounds, values, snapshot: () => placement });
    }
    return { placement };
  },
});

/** Moves each cell by the mean distance from its pins to the centres of their nets. */
function pull(design: Design, placement: Placement, axis: 'x' | 'y'): void {
  const { cells, nets, pins } = design;
  const at = Float64Array.from(pins.cell, (_, pin) => (axis === 'x' ? pinX : pinY)(design, placement, pin));
  const [sum, count] = [new Float64Array(nets.count), new Int32Array(nets.count)];
  pins.net.forEach((net, pin) => {
    // A port may have no position yet.
    if (Number.isNaN(at[pin])) return;
    sum[net] += at[pin];
    count[net]++;
  });
  pins.net.forEach((net, pin) => {
    const cell = pins.cell[pin];
    const degree = cells.pinStart[cell + 1] - cells.pinStart[cell];
    if (!cells.fixed[cell]) placement[axis][cell] += (sum[net] / count[net] - at[pin]) / degree;
  });
}

/** Deals the cells into columns by x, and spaces each column's cells by y. */
function spread(design: Design, { x, y }: Placement, cells: Int32Array): void {
  const { x0, y0, x1, y1 } = coreRect(design);
  const columns = Math.ceil(Math.sqrt(cells.length));
  const startOf = (column: number): number => Math.round((column * cells.length) / columns);
  cells.sort((a, b) => x[a] - x[b] || a - b);
  for (let column = 0; column < columns; column++) {
    const members = cells.subarray(startOf(column), startOf(column + 1)).sort((a, b) => y[a] - y[b] || a - b);
    members.forEach((cell, rank) => {
      x[cell] = x0 + ((column + 0.5) / columns) * (x1 - x0 - design.cells.width[cell]);
      y[cell] = y0 + ((rank + 0.5) / members.length) * (y1 - y0 - design.cells.height[cell]);
    });
  }
}

import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { groupByKey, improveInPasses, rowHeight } from '@cellwright/model';
import type { Groups, RowLayout } from '@cellwright/model';
import { WindowSolver } from './window-solver.js';

export default definePlugin({
  id: 'shift',
  kind: 'detailed-placer',
  summary: 'Finds the optimal x of cells whose order is fixed.',
  reference: 'Vygen, Algorithms for Detailed Placement of Standard Cells, DATE 1998.',
  options: passOptions({ passes: 2, minGain: 0.0005 }).extend({
    window: z
      .int()
      .min(1)
      .default(16)
      .meta({ description: 'The side of the squares that are solved at once.', unit: 'rows' }),
    reach: z
      .number()
      .positive()
      .default(1)
      .meta({ description: 'How far a cell may move in one pass.', unit: 'row heights' }),
  }),
  metrics: PASS_METRICS,
  run: (context) =>
    improveInPasses(context, (model) => {
      const { window, reach } = context.options;
      const solver = new WindowSolver(model, reach * rowHeight(context.design));
      let windows: Groups;
      return {
        begin(pass) {
          windows = cutIntoWindows(model.layout, window, pass % 2 === 1);
          return Int32Array.from(windows.start.subarray(1).keys());
        },
        visit(at) {
          solver.shiftOptimally(windows.items.subarray(windows.start[at], windows.start[at + 1]));
        },
      };
    }),
});

/**
 * Groups the cells by square, and within one by site width, since the solver needs a single grid.
 * Staggered squares lie across the seams of plain ones.
 */
function cutIntoWindows(layout: RowLayout, rows: number, staggered: boolean): Groups {
  const { index, cells, segment, placement } = layout;
  const side = rows * rowHeight(layout.design);
  const left = index.x0.reduce((least, x) => Math.min(least, x), Infinity);
  const siteWidths = [...new Set(index.siteWidth)];
  const offset = staggered ? 0.5 : 0;
  const numbers = new Map<number, number>();
  const keys = cells.map((cell) => {
    const column = Math.floor((placement.x[cell] - left) / side + offset);
    const band = Math.floor(index.level[segment[cell]] / rows + offset);
    const grid = siteWidths.indexOf(index.siteWidth[segment[cell]]);
    const square = (column * (index.levels + 1) + band) * siteWidths.length + grid;
    const number = numbers.get(square) ?? numbers.size;
    numbers.set(square, number);
    return number;
  });
  const { start, items } = groupByKey(keys, numbers.size);
  return { start, items: items.map((item) => cells[item]) };
}

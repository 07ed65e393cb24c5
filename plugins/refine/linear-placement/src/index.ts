import { balanceLines, PinAxis } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import { copyPlacement, Lanes } from '@cellwright/model';
import { spill } from './spill.js';

export default definePlugin({
  id: 'linear-placement',
  kind: 'refiner',
  summary: 'Orders the cells within their rows, so that the horizontal wires are short.',
  reference: 'The third phase of Yan (1998), by the net balance of Kozawa and others.',
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options: z.object({
    passes: z
      .int()
      .min(0)
      .default(100)
      .meta({ description: 'How often each cell is balanced.', unit: 'passes' }),
  }),
  metrics: {
    trunk: { unit: 'length', better: 'lower', description: 'The horizontal extent of the nets, by weight.' },
    spilled: {
      unit: 'cells',
      better: 'lower',
      description: 'Cells that left a row because it was too full.',
    },
  },
  async run(context) {
    const { design, state, options } = context;
    const placement = copyPlacement(state.placement);
    const axis = new PinAxis(design, placement, 'x');
    const trunk = (): number => axis.totalSpan() / design.units.scale;
    if (options.passes === 0 || !(await context.proceed()))
      return { metrics: { trunk: trunk(), spilled: 0 } };
    const lanes = new Lanes(design, placement);
    const lines = spill(lanes, new PinAxis(design, placement, 'y'));
    const moved = lines.flatMap((cells, lane) =>
      cells.filter((cell) => lanes.nearest(placement.y[cell]) !== lane),
    );
    await balanceLines(
      { axis, lines, lay: (lane, cells) => lanes.spread(lane, cells), snapshot: () => placement },
      options.passes,
      context,
    );
    return { placement, metrics: { trunk: trunk(), spilled: moved.length } };
  },
});

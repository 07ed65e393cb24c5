import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { Exchanges, improveInPasses, rowHeight, sweepDisturbedCells } from '@cellwright/model';
import type { DetailModel, RowLayout } from '@cellwright/model';
import { WiringDensity } from './wiring-density.js';

export default definePlugin({
  id: 'pairwise-interchange',
  kind: 'detailed-placer',
  summary: 'Exchanges pairs of cells, for wirelength or for peak wiring density.',
  reference: 'Kang and Chong, The Design of Gate Array Layout System: HAN-LACAD-G, 1990.',
  options: passOptions({ passes: 6, minGain: 0.001 }).extend({
    objective: z.enum(['wirelength', 'density']).default('wirelength').meta({
      description: 'What an exchange must lower. With density, the wires may grow longer.',
    }),
    reach: z.number().positive().default(3).meta({
      description: 'How far apart the cells of a pair may be, on each axis.',
      unit: 'row heights',
    }),
  }),
  metrics: {
    ...PASS_METRICS,
    'density.before': {
      unit: 'tracks',
      better: 'neither',
      description: 'The peak wiring density at the start.',
    },
    'density.peak': {
      unit: 'tracks',
      better: 'lower',
      description: 'The most tracks that any point of a row is expected to need.',
    },
  },
  async run(context) {
    const { design, state, options } = context;
    const density = new WiringDensity(design, state.placement);
    const before = density.peak();
    const forDensity = options.objective === 'density';
    const reach = options.reach * rowHeight(design);
    // Longer wires are no reason to stop while the density is the objective.
    const limits = forDensity ? { ...options, minGain: -Infinity } : options;

    const { placement, metrics } = await improveInPasses({ ...context, options: limits }, (model) => {
      const exchanges = new Exchanges(model);
      const improves = forDensity ? () => density.commitIfLower(model) : () => model.moves.commitIfShorter();
      const visit = (cell: number): void => {
        if (forDensity && !density.isCrowded(cell)) return;
        somePartner(model.layout, cell, reach, (other) => exchanges.swap(cell, other) && improves());
      };
      return forDensity
        ? { begin: () => aimLower(density, model), visit }
        : sweepDisturbedCells(model, visit);
    });
    const peak = new WiringDensity(design, placement).peak();
    return { placement, metrics: { ...metrics, 'density.before': before, 'density.peak': peak } };
  },
});

function aimLower(density: WiringDensity, { layout }: DetailModel): Int32Array {
  density.aimBelowPeak();
  return layout.cells;
}

/** Offers the cells within reach, until one is taken. */
function somePartner(layout: RowLayout, cell: number, reach: number, take: (other: number) => boolean): void {
  const { index, placement } = layout;
  const [x, y] = [placement.x[cell], placement.y[cell]];
  for (let level = index.levelNear(y - reach), top = index.levelNear(y + reach); level <= top; level++) {
    const last = index.segmentNear(level, x + reach);
    for (let segment = index.segmentNear(level, x - reach); segment <= last; segment++) {
      const before = layout.cellBefore(segment, layout.siteAt(segment, cell, x - reach));
      let other = before < 0 ? layout.first[segment] : before;
      for (; other >= 0 && placement.x[other] <= x + reach; other = layout.next[other])
        if (take(other)) return;
    }
  }
}

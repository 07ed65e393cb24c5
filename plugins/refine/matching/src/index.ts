import { AssignmentSolver } from '@cellwright/graph';
import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { improveInPasses, NetPulls } from '@cellwright/model';
import type { RowLayout } from '@cellwright/model';
import { IndependentSet } from './independent-set.js';

const STRETCH = 4096;

export default definePlugin({
  id: 'matching',
  kind: 'detailed-placer',
  summary: 'Reassigns sets of unconnected cells of one width to their places and nearby gaps, optimally.',
  reference: 'Chen, Jiang, Hsu, Chen and Chang, NTUplace3, IEEE Transactions on CAD 27(7), 2008.',
  options: passOptions({ passes: 3, minGain: 0.0005 }).extend({
    size: z
      .int()
      .min(2)
      .max(512)
      .default(16)
      .meta({ description: 'The most cells in a set.', unit: 'cells' }),
    radius: z
      .int()
      .min(1)
      .default(3)
      .meta({ description: 'How far from its first cell a set may reach.', unit: 'rows' }),
  }),
  metrics: PASS_METRICS,
  run: (context) =>
    improveInPasses(context, (model) => {
      const { layout, boxes, moves } = model;
      const pulls = new NetPulls(boxes);
      const solver = new AssignmentSolver();
      const set = new IndependentSet(model, context.options);
      const costs = new Float64Array(set.cells.length * set.slotSite.length);
      return {
        begin() {
          set.forgetMembers();
          // Random seeds give new sets in each pass; shuffling a stretch at a time keeps the work in cache.
          const seeds = layout.cells.slice();
          for (let at = 0; at < seeds.length; at += STRETCH)
            context.random.shuffle(seeds.subarray(at, at + STRETCH));
          return seeds;
        },
        visit(seed) {
          if (!set.growFrom(seed)) return;
          priceSlots(layout, pulls, set, costs);
          if (solver.solve(costs, set.size, set.slots) >= -moves.noise) return;
          for (let member = 0; member < set.size; member++) {
            const slot = solver.columnOf[member];
            if (slot !== member) moves.add(set.cells[member], set.slotSegment[slot], set.slotSite[slot]);
          }
          moves.commitIfShorter();
        },
      };
    }),
});

/** The members share no net, so the cost of one in a slot does not depend on where the others go. */
function priceSlots(layout: RowLayout, pulls: NetPulls, set: IndependentSet, costs: Float64Array): void {
  for (let member = 0, at = 0; member < set.size; member++) {
    const cell = set.cells[member];
    for (let slot = 0; slot < set.slots; slot++, at++) {
      const segment = set.slotSegment[slot];
      const x = layout.xAt(segment, cell, set.slotSite[slot]);
      costs[at] = layout.accepts(segment, cell)
        ? pulls.change(cell, x, layout.index.y[segment], layout.orientationIn(segment, cell))
        : Infinity;
    }
  }
}

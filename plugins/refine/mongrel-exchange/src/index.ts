import { weightedByLimits } from '@cellwright/bins';
import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { Exchanges, improveInPasses, netLimitsOf, rowHeight, sweepDisturbedCells } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';
import { LimitKeeper } from './limits.js';

export default definePlugin({
  id: 'mongrel-exchange',
  kind: 'detailed-placer',
  summary: "FD-Mongrel's exchanges between neighbours, on the sites, within limits on the lengths of nets.",
  reference:
    'Sung and Hur, "Timing Driven Placement using Force Directed Method and Optimal Interleaving Technique", 2005, sections 2.2 and 3.2',
  options: passOptions({ passes: 6, minGain: 0.001 }).extend({
    weight: z.number().min(1).default(40).meta({
      description: 'How many times a net counts that begins past its limit.',
      unit: 'net weights',
    }),
    reach: z.number().positive().default(3).meta({
      description: 'How far a cell looks to each side, in its own row and the two next to it.',
      unit: 'row heights',
    }),
  }),
  metrics: PASS_METRICS,
  run(context) {
    const { design, state, options } = context;
    const limits = netLimitsOf(design, state.artifacts);
    const measured = limits ? weightedByLimits(design, state.placement, limits, options.weight) : design;
    const reach = options.reach * rowHeight(design);

    return improveInPasses({ ...context, measured }, (model) => {
      const { moves } = model;
      const exchanges = new Exchanges(model);
      const keeper = limits && new LimitKeeper(model, limits);
      return sweepDisturbedCells(model, (cell) => {
        // Figure 7, step 8: the step of most gain, and if that breaks a limit, the next best.
        let best: Step | undefined;
        let least = -moves.noise;
        for (const step of stepsOf(model, exchanges, cell, reach)) {
          if (!step()) continue;
          const change = moves.change();
          if (change < least && keeper?.allowsStep() !== false) {
            best = step;
            least = change;
          }
          moves.discard();
        }
        if (best?.()) moves.commit();
      });
    });
  },
});

/** Proposes a step to `moves`, and says whether there was room for it. */
type Step = () => boolean;

/** The cell's exchange with each neighbour, and its move to the place beside each. */
function stepsOf({ layout }: DetailModel, exchanges: Exchanges, cell: number, reach: number): Step[] {
  const { index, placement } = layout;
  const x = placement.x[cell];
  const home = index.level[layout.segment[cell]];
  const steps: Step[] = [];
  for (let level = Math.max(0, home - 1); level <= Math.min(index.levels - 1, home + 1); level++) {
    const segment = index.segmentNear(level, x);
    const last = layout.siteAt(segment, cell, x + reach);
    const straight = layout.siteAt(segment, cell, x);
    if (level !== home) steps.push(() => exchanges.move(cell, segment, straight));
    const before = layout.cellBefore(segment, layout.siteAt(segment, cell, x - reach));
    let other = before < 0 ? layout.first[segment] : before;
    for (; other >= 0 && layout.site[other] <= last; other = layout.next[other]) {
      const partner = other;
      if (partner === cell) continue;
      steps.push(
        () => exchanges.swap(cell, partner),
        () => exchanges.move(cell, segment, layout.end(partner)),
      );
    }
  }
  return steps;
}

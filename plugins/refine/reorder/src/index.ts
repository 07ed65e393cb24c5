import { OBJECTIVE_OPTION, shortensTrees, splitNets } from '@cellwright/graph';
import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { improveInPasses } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';
import { OrderSearch } from './order-search.js';

/** Fewer cells say too little about the rest. */
const SMALLEST_SAMPLE = 500;

export default definePlugin({
  id: 'reorder',
  kind: 'detailed-placer',
  summary: 'Finds the best order of every few neighbouring cells in a row.',
  reference:
    'Caldwell, Kahng and Markov, Optimal Partitioners and End-Case Placers for Standard-Cell Layout, IEEE Transactions on CAD 19(11), 2000.',
  options: passOptions({ passes: 3, minGain: 0.0005 }).extend({
    objective: OBJECTIVE_OPTION,
    window: z
      .int()
      .min(2)
      .max(8)
      .default(4)
      .meta({ description: 'Cells that are reordered together.', unit: 'cells' }),
    sample: z.number().gt(0).max(1).default(1).meta({
      description: 'Try this share of the rows first, and leave the rest if it falls short of minGain.',
      unit: 'fraction',
    }),
  }),
  metrics: PASS_METRICS,
  run(context) {
    const { design, state, options } = context;
    const measured = shortensTrees(design, options.objective) ? splitNets(design, state.placement) : design;
    return improveInPasses({ ...context, measured }, (model) => {
      const { layout, boxes } = model;
      const search = new OrderSearch(model, context.options.window);
      // By cell: when the window that starts with it was last searched.
      const searched = new Int32Array(context.design.cells.count);
      const reorderSegment = (segment: number): void => {
        let left = -1;
        for (let first = layout.first[segment]; first >= 0; first = layout.next[left]) {
          const reachesEnd = search.open(first);
          if (search.lastDisturbed() > searched[first]) {
            searched[first] = boxes.clock;
            search.commitBestOrder();
          }
          if (reachesEnd) return;
          left = layout.after(segment, left);
        }
      };
      const worthwhile = samplePays(model, options, reorderSegment);
      return { begin: () => Int32Array.from(worthwhile ? layout.first.keys() : []), visit: reorderSegment };
    });
  },
});

/** Reorders segments from all over the core. Returns whether they gained their share of `minGain`, or were too few to tell. */
function samplePays(
  { layout, boxes }: DetailModel,
  { sample, minGain }: { sample: number; minGain: number },
  reorderSegment: (segment: number) => void,
): boolean {
  const stride = Math.round(1 / sample);
  const isSampled = (segment: number): boolean => segment % stride === stride >> 1;
  const cells = layout.cells.filter((cell) => isSampled(layout.segment[cell])).length;
  if (stride === 1 || cells < SMALLEST_SAMPLE) return true;
  const before = boxes.total;
  for (const segment of layout.first.keys()) if (isSampled(segment)) reorderSegment(segment);
  return before - boxes.total > (minGain * before * cells) / layout.cells.length;
}

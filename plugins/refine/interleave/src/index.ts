import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { improveInPasses } from '@cellwright/model';
import { Interleaver } from './interleaver.js';
import { RowWindow } from './window.js';

const options = passOptions({ passes: 20, minGain: 0.0001 }).extend({
  window: z
    .int()
    .min(2)
    .max(256)
    .default(16)
    .meta({ description: 'Cells, or clusters, that are interleaved together.', unit: 'cells' }),
  splits: z.int().min(1).default(4).meta({
    description: 'Random ways of dealing a window into two sequences that are tried.',
    unit: 'count',
  }),
  clustering: z
    .boolean()
    .default(true)
    .meta({ description: 'Also interleave clusters of neighbours, cut where the fewest nets cross.' }),
});

/** The paper's range for L. A cluster has from L to 2L cells. */
const [LEAST_L, MOST_L] = [2, 5];

export default definePlugin({
  id: 'interleave',
  kind: 'detailed-placer',
  summary: 'Deals the cells of a window into two sequences, and merges them in the best of all ways.',
  reference:
    'Oh and Hur, "An Efficient Algorithm for Improving the Detailed Placement Using Dynamic Programming Technique", 2002; ' +
    'Hur and Oh, "Hybrid Techniques for Standard Cell Placement", 2003',
  options,
  metrics: PASS_METRICS,
  run: (context) =>
    improveInPasses(context, (model) => {
      const { random, options } = context;
      const { layout } = model;
      const window = new RowWindow(model, 2 * MOST_L * options.window);
      const interleaver = new Interleaver(window);

      /** Slides a window along the segment, half its length at a time, over clusters of `least` to `most` cells. */
      function sweep(segment: number, least: number, most: number): void {
        const cells = Math.round((options.window * (least + most)) / 2);
        for (let left = -1, last = false; !last;) {
          for (let split = 0; split < options.splits; split++) {
            if (split === 0 || window.changed) last = window.open(segment, left, cells);
            window.cluster(least, most, random);
            if (interleaver.merge(() => random.next() < 0.5) < -model.moves.noise)
              window.commit(interleaver.order);
          }
          for (let step = 0; !last && step < cells / 2; step++) left = layout.after(segment, left);
        }
      }

      return {
        begin: () => Int32Array.from(layout.first.keys()).filter((segment) => layout.first[segment] >= 0),
        visit(segment) {
          const least = LEAST_L + random.int(MOST_L - LEAST_L + 1);
          if (options.clustering) sweep(segment, least, 2 * least);
          sweep(segment, 1, 1);
        },
      };
    }),
});

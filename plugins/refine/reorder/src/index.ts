import { OBJECTIVE_OPTION, shortensTrees, splitNets } from '@cellwright/graph';
import { definePlugin, PASS_METRICS, passOptions, z } from '@cellwright/kernel';
import { improveInPasses } from '@cellwright/model';
import { OrderSearch } from './order-search.js';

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
      return {
        begin: () => Int32Array.from(layout.first.keys()),
        visit(segment) {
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
        },
      };
    });
  },
});

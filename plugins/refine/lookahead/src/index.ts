import { definePlugin, z } from '@cellwright/kernel';
import { BIN_METRICS, BIN_OPTIONS, BinSearch, effortOption, UNSUPPORTED_BY_BINS } from '@cellwright/lattice';
import { Chain } from './chain.js';
import { Steps } from './steps.js';

/** Chains between two looks at the time limit. */
const BATCH = 1000;

const options = BIN_OPTIONS.extend({
  effort: effortOption(2000),
  breadth: z
    .int()
    .min(1)
    .default(8)
    .meta({ description: 'Candidates for each step of a chain.', unit: 'steps' }),
  depth: z
    .int()
    .min(1)
    .default(5)
    .meta({ description: 'The longest chain. 1 is greedy descent.', unit: 'steps' }),
  group: z.int().min(2).max(16).default(5).meta({
    description: 'The most cells that one step moves, both ways together.',
    unit: 'cells',
  }),
});

export default definePlugin({
  id: 'lookahead',
  kind: 'refiner',
  summary: 'Follows chains of exchanges between bins, and keeps a chain once it gains.',
  reference: 'Ueda, A New Placement Algorithm using Advance Search Method, Toshiba ULSI Research Center.',
  unsupported: UNSUPPORTED_BY_BINS,
  options,
  metrics: {
    ...BIN_METRICS,
    steps: { unit: 'chains', better: 'neither', description: 'Chains that gained with their first step.' },
    climbs: {
      unit: 'chains',
      better: 'neither',
      description: 'Chains that gained after steps that did not.',
    },
  },
  async run(context) {
    const { breadth, depth, group, effort } = context.options;
    const search = new BinSearch(context);
    const chain = new Chain(search);
    const steps = new Steps(search, chain, group, context.random);
    const kept = { steps: 0, climbs: 0 };

    const lookAhead = (seed: number): void => {
      for (let length = 1; length <= depth; length++) {
        const step = steps.bestOf(breadth, seed);
        if (!step) break;
        chain.extend(step);
        if (!chain.gains()) continue;
        kept[length === 1 ? 'steps' : 'climbs']++;
        return chain.keep();
      }
      chain.undo();
    };

    const seeds = Int32Array.from(search.layout.binOf.keys());
    // A pass may find nothing to try, and so do no work. Hence the second bound.
    for (let pass = 0; pass < effort && (await search.proceed()); pass++) {
      for (const [index, seed] of context.random.shuffle(seeds).entries()) {
        if (search.objective.work >= search.budget) break;
        if (index % BATCH === BATCH - 1 && !(await context.proceed())) break;
        lookAhead(seed);
      }
    }
    return search.result(kept);
  },
});

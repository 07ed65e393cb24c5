import {
  usageOf,
  DENSITY_METRICS,
  densityMetrics,
  GLOBAL_ROUTES,
  Maze,
  routedResult,
  ChannelUsage,
} from '@cellwright/channels';
import { definePlugin, z } from '@cellwright/kernel';
import { PeakPrices } from './prices.js';
import { growTree } from './tree.js';

/** How sharply the prices single out the densest columns, in the first pass and in the last. */
const SHARPNESS = { first: 1, last: 3 };

export default definePlugin({
  id: 'channel-reroute',
  kind: 'global-router',
  summary: 'Lowers the densities of the channels by rerouting each net in turn round their densest columns.',
  requires: ['rows', GLOBAL_ROUTES],
  options: z.object({
    passes: z
      .int()
      .min(0)
      .max(1000)
      .default(8)
      .meta({ description: 'How often each net is rerouted.', unit: 'passes' }),
  }),
  metrics: DENSITY_METRICS,

  async run(context) {
    const { options, random, proceed, emit } = context;
    const usage = usageOf(context);
    const prices = new PeakPrices(usage);
    const maze = new Maze(usage, prices);
    const nets = [...usage.routes.keys()].filter((net) => usage.fabric.terminals[net].length > 1);
    let best = { routes: usage.routes.slice(), score: scoreOf(usage) };
    let inTime = await proceed();
    for (let pass = 0; pass < options.passes && inTime; pass++) {
      prices.sharpen(
        SHARPNESS.first * (SHARPNESS.last / SHARPNESS.first) ** (pass / Math.max(1, options.passes - 1)),
      );
      random.shuffle(nets);
      for (const net of nets) {
        if (!(inTime = await proceed())) break;
        const old = prices.lift(net);
        const fresh = growTree(usage.fabric, maze, net, random.int(usage.fabric.terminals[net].length));
        prices.lay(net, fresh && prices.of(fresh) < prices.of(old) ? fresh : old);
      }
      const score = scoreOf(usage);
      if (score <= best.score) best = { routes: usage.routes.slice(), score };
      emit({
        type: 'progress',
        fraction: (pass + 1) / options.passes,
        values: { density: densityMetrics(usage)['routing.density'] },
      });
    }
    const { artifacts, metrics } = routedResult(new ChannelUsage(usage.fabric, best.routes));
    return { artifacts, metrics };
  },
});

/** Standard cells pay for the densities of all channels. A gate array pays first for the fullest, and how widely it is so full. */
function scoreOf(usage: ChannelUsage): number {
  const { 'routing.density': sum, 'routing.maxDensity': most } = densityMetrics(usage);
  if (usage.fabric.style.kind === 'standard-cell') return sum;
  return most + usage.density.filter((density) => density === most).length / (usage.density.length + 1);
}

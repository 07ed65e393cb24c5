import {
  boardOf,
  DENSITY_METRICS,
  densityMetrics,
  GLOBAL_ROUTES,
  Maze,
  routedResult,
  Board,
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
    const board = boardOf(context);
    const prices = new PeakPrices(board);
    const maze = new Maze(board, prices);
    const nets = [...board.routes.keys()].filter((net) => board.fabric.terminals[net].length > 1);
    let best = { routes: board.routes.slice(), score: scoreOf(board) };
    let inTime = await proceed();
    for (let pass = 0; pass < options.passes && inTime; pass++) {
      prices.sharpen(
        SHARPNESS.first * (SHARPNESS.last / SHARPNESS.first) ** (pass / Math.max(1, options.passes - 1)),
      );
      random.shuffle(nets);
      for (const net of nets) {
        if (!(inTime = await proceed())) break;
        const old = prices.lift(net);
        const fresh = growTree(board.fabric, maze, net, random.int(board.fabric.terminals[net].length));
        prices.lay(net, fresh && prices.of(fresh) < prices.of(old) ? fresh : old);
      }
      const score = scoreOf(board);
      if (score <= best.score) best = { routes: board.routes.slice(), score };
      emit({
        type: 'progress',
        fraction: (pass + 1) / options.passes,
        values: { density: densityMetrics(board)['routing.density'] },
      });
    }
    const { artifacts, metrics } = routedResult(new Board(board.fabric, best.routes));
    return { artifacts, metrics };
  },
});

/** Standard cells pay for the densities of all channels. A gate array pays first for the fullest, and how widely it is so full. */
function scoreOf(board: Board): number {
  const { 'routing.density': sum, 'routing.maxDensity': most } = densityMetrics(board);
  if (board.fabric.style.kind === 'standard-cell') return sum;
  return most + board.density.filter((density) => density === most).length / (board.density.length + 1);
}

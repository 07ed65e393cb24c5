import {
  avoidingOverflow,
  ChannelUsage,
  DENSITY_METRICS,
  fabricOf,
  GLOBAL_ROUTER,
  makeRoom,
  Maze,
  REACH_OPTION,
  routedResult,
  sharedChannels,
  styleFor,
} from '@cellwright/channels';
import type { Connection } from '@cellwright/channels';
import { definePlugin, z } from '@cellwright/kernel';
import { assignEquivalentPins } from './equivalent-pins.js';
import { directRoute } from './groups.js';
import { netGraph, raiseUntilFeedsSuffice } from './net-graph.js';

export default definePlugin({
  id: 'channel-global-router',
  ...GLOBAL_ROUTER,
  summary:
    'Gives each net its channels, feedthroughs and pins, by spanning trees that spare scarce feedthroughs.',
  reference: 'B. I. Kang and J. W. Chong, The Design of Gate Array Layout System: HAN-LACAD-G (1990).',
  options: z.object({
    f: z.number().positive().max(1000).default(0.25).meta({
      description:
        'The weight of height against width in the spanning trees, at first. It doubles while feedthroughs are short.',
    }),
    maxF: z
      .number()
      .positive()
      .max(1000)
      .default(4)
      .meta({ description: 'The weight at which the doubling stops.' }),
    reach: REACH_OPTION,
    equivalentPins: z
      .record(z.string(), z.array(z.array(z.string())))
      .default({})
      .meta({
        description: 'By master, the groups of inputs that may trade nets, as in `{ NAND2: [[A, B]] }`.',
      }),
  }),
  metrics: {
    ...DENSITY_METRICS,
    f: { unit: '', better: 'neither', description: 'The weight of height that the trees ended with.' },
    detours: { unit: 'count', better: 'lower', description: 'Connections that the maze search routed.' },
    exchangedPins: {
      unit: 'count',
      better: 'neither',
      description: 'Pins whose net went to an equivalent pin.',
    },
  },

  async run({ design, state, options, proceed }) {
    await proceed();
    const placed = fabricOf({ design, placement: state.placement }, styleFor(design, state.artifacts));
    const { f, trees } = raiseUntilFeedsSuffice(placed, options);
    await proceed();
    const assigned = assignEquivalentPins(placed, trees, options.equivalentPins);
    const fabric = makeRoom(assigned.fabric, trees, options.reach);

    const usage = new ChannelUsage(fabric);
    const maze = new Maze(usage, avoidingOverflow(usage));
    let detours = 0;
    // Light connections have the fewest ways round, so within a group they go first.
    const order = netGraph(fabric, f).sort((a, b) => groupOf(a) - groupOf(b) || a.length - b.length);
    for (const connection of order) {
      await proceed();
      const { net, pair } = connection;
      const held = usage.lift(net);
      let route = directRoute(usage, connection);
      if (!route || !usage.fits(route)) {
        detours++;
        route = maze.joinGroups(net, held, pair);
      }
      usage.lay(net, held, route ?? held);
    }
    const result = routedResult(usage);
    return { ...result, metrics: { ...result.metrics, f, detours, exchangedPins: assigned.exchanged } };
  },
});

/** The turn of a connection: group A joins neighbouring rows, B crosses rows, and C stays in one. */
function groupOf(connection: Connection): number {
  const [B, A, C] = [1, 0, 2];
  return [B, A, C][sharedChannels(connection).length];
}

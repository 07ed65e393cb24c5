import {
  avoidingOverflow,
  ChannelUsage,
  DENSITY_METRICS,
  densityMetrics,
  fabricOf,
  GLOBAL_ROUTER,
  makeRoom,
  Maze,
  REACH_OPTION,
  routedResult,
  sharedChannels,
  spanningConnections,
  styleFor,
} from '@cellwright/channels';
import type { Connection, Fabric } from '@cellwright/channels';
import { definePlugin, z } from '@cellwright/kernel';
import { routeByCases } from './cases.js';
import { atCellCentres, withTruePins } from './centres.js';
import { netOrder } from './net-order.js';

export default definePlugin({
  id: 'pin-order-router',
  ...GLOBAL_ROUTER,
  summary:
    'Gives each net its channels and feedthroughs, counting the use of a channel at the true columns of the pins.',
  reference: 'B. H. Lee, J. W. Chong and I. C. Lim, A New Global Routing Techniques for Gate Array (1985).',
  options: z.object({
    pins: z.enum(['exact', 'centre']).default('exact').meta({
      description:
        "Where the router takes pins to be. With centre, the paper's baseline, they are in the middle of their cells.",
    }),
    sameRowLast: z.boolean().default(false).meta({
      description:
        'Beyond the paper: route connections within a row after all others, since they have a choice of channel.',
    }),
    reach: REACH_OPTION,
  }),
  metrics: {
    ...DENSITY_METRICS,
    estimatedDensity: {
      unit: 'tracks',
      better: 'neither',
      description: 'The summed densities as the router saw them.',
    },
    misjudgedTracks: {
      unit: 'tracks',
      better: 'lower',
      description: 'How far that was off, summed channel by channel.',
    },
    overflow: {
      unit: 'tracks',
      better: 'lower',
      description: "How far the true densities exceed a gate array's tracks, summed channel by channel.",
    },
    mazeRouted: {
      unit: 'count',
      better: 'lower',
      description: 'Connections that none of the three cases could route.',
    },
  },

  async run({ design, state, options, proceed }) {
    await proceed();
    const placed = fabricOf({ design, placement: state.placement }, styleFor(design, state.artifacts));
    const fabric = makeRoom(placed, connectionsOf(placed), options.reach);
    const usage = new ChannelUsage(options.pins === 'centre' ? atCellCentres(fabric) : fabric);

    const failed: Connection[] = [];
    const turn = (connection: Connection): number =>
      Number(options.sameRowLast && sharedChannels(connection).length === 2);
    for (const connection of connectionsOf(usage.fabric).sort((a, b) => turn(a) - turn(b))) {
      await proceed();
      const held = usage.lift(connection.net);
      const route = routeByCases(usage, connection);
      usage.lay(connection.net, held, route ?? held);
      if (!route) failed.push(connection);
    }
    const maze = new Maze(usage, avoidingOverflow(usage));
    for (const { net, pair } of failed) {
      await proceed();
      const held = usage.lift(net);
      usage.lay(net, held, maze.joinGroups(net, held, pair) ?? held);
    }

    usage.tidy();
    const real = withTruePins(usage, fabric);
    const result = routedResult(real);
    const [estimated, actual] = [usage.channelDensities(), real.channelDensities()];
    const misjudgedTracks = actual.reduce(
      (sum, density, channel) => sum + Math.abs(density - estimated[channel]),
      0,
    );
    const overflow = actual.reduce((sum, density) => sum + Math.max(0, density - real.capacity), 0);
    const estimatedDensity = densityMetrics(usage)['routing.density'];
    return {
      ...result,
      metrics: { ...result.metrics, estimatedDensity, misjudgedTracks, overflow, mazeRouted: failed.length },
    };
  },
});

/** Net by net, the pairs of a minimum spanning tree. */
function connectionsOf(fabric: Fabric): Connection[] {
  const rowWeight = fabric.rows[0].height / fabric.style.columnPitch;
  return netOrder(fabric).flatMap((net) => spanningConnections(net, fabric.terminals[net], rowWeight));
}

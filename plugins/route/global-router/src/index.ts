import { definePlugin, z } from '@cellwright/kernel';
import type { Design, Shape } from '@cellwright/model';
import {
  metalStack,
  NO_VIAS,
  OVERFLOW_METRICS,
  PIN_ACCESS,
  ROUTE_GUIDES,
  layerLimits,
} from '@cellwright/routing';
import type { Guide, MetalStack, PinAccess } from '@cellwright/routing';
import { formatRouteGuides } from '@cellwright/text';
import { freeTracks } from './capacity.js';
import { Congestion } from './congestion.js';
import { guidesOf, pinGuidesOf } from './guides.js';
import { negotiate } from './negotiate.js';
import type { GlobalNet } from './negotiate.js';
import { overflowOf } from './overflow.js';
import { Tiles } from './tiles.js';

/** The length of track that the way onto a pin takes, in pitches. */
const PIN_PITCHES = 3;

const options = z.object({
  tile: z
    .number()
    .min(4)
    .default(15)
    .meta({ description: 'The side of a tile.', unit: 'tracks of the finest layer' }),
  capacity: z.number().gt(0).max(2).default(0.9).meta({
    description: 'How many of the free tracks wires, vias and pins may take. Lower spreads the wires more.',
    unit: 'share of tracks',
  }),
  viaCost: z
    .number()
    .min(0)
    .max(100)
    .default(5)
    .meta({ description: 'The length of wire that a via is worth.', unit: 'pitches' }),
  passes: z
    .int()
    .min(0)
    .default(12)
    .meta({ description: 'The most passes of rip-up and rerouting.', unit: 'passes' }),
  guides: z.boolean().default(false).meta({ description: 'Write route.guide.' }),
});

export default definePlugin({
  id: 'global-router',
  kind: 'global-router',
  summary: 'Routes every net over tiles and layers at once, within the tracks that are really free.',
  reference: 'McMurchie and Ebeling, PathFinder, 1995; Liu, Pui, Wang and Young, CUGR, 2020.',
  requires: ['legal-placement', PIN_ACCESS],
  provides: [ROUTE_GUIDES],
  unsupported: [NO_VIAS],
  options,
  metrics: OVERFLOW_METRICS,
  async run(context) {
    const { design, state, options, threads } = context;
    const stack = metalStack(design, layerLimits(state));
    const tiles = new Tiles(design.die, options.tile * stack.pitch);
    const free = freeTracks({ design, placement: state.placement }, stack, tiles);
    const capacity = free.map((tracks) => tracks.map((count) => count * options.capacity));
    const congestion = new Congestion(stack, tiles, capacity, { viaCost: options.viaCost, threads });
    try {
      const access = PIN_ACCESS.of(state) as PinAccess;
      const nets = landPins(design, access, congestion);
      await negotiate(congestion, nets, context);
      const guides: Guide[][] = nets.map((net) => guidesOf(congestion, net));
      const named = (net: number): Shape[] =>
        [...guides[net], ...pinGuidesOf(design, access, tiles, net)].map((box) => ({
          ...box,
          layer: design.library.layers[box.layer].name,
        }));
      const { total, max, map } = overflowOf(congestion);
      return {
        artifacts: ROUTE_GUIDES.holding(guides),
        metrics: { 'routing.overflow': total, 'routing.maxOverflow': max },
        figures: [map],
        files: options.guides ? [{ name: 'route.guide', content: formatRouteGuides(design, named) }] : [],
      };
    } finally {
      await congestion.grid.close();
    }
  },
});

/** Finds the tile and the level of each pin's best access point, and takes the track that it needs there. */
function landPins(design: Design, access: PinAccess, congestion: Congestion): GlobalNet[] {
  const { grid, tiles, stack } = congestion;
  const { pinStart, count, rule } = design.nets;
  const plain = stack.levels.map(() => 1);
  return Array.from({ length: count }, (_, net) => {
    const nodes = new Set<number>();
    for (let pin = pinStart[net]; pin < pinStart[net + 1]; pin++) {
      const best = access.start[pin];
      if (best === access.start[pin + 1]) continue;
      const node = grid.nodeAt(
        stack.levelOf[access.layer[best]],
        tiles.columnAt(access.x[best]),
        tiles.rowAt(access.y[best]),
      );
      congestion.addLanding(node, PIN_PITCHES);
      nodes.add(node);
    }
    const tracks = rule && rule[net] >= 0 ? tracksUnderRule(design, stack, rule[net]) : plain;
    return { net, nodes: [...nodes], tracks, edges: [] };
  });
}

function tracksUnderRule({ library }: Design, stack: MetalStack, rule: number): number[] {
  return stack.levels.map(({ layer, width, pitch }) => {
    const ruled = library.nonDefaultRules?.[rule].layers.get(layer);
    const spacing = Math.max(ruled?.spacing ?? 0, library.layers[layer].spacing ?? 0);
    const reach = ((ruled?.width ?? width) + width) / 2 + spacing;
    return Math.max(1, 2 * Math.ceil(reach / pitch) - 1);
  });
}

import {
  capacityOf,
  edgesOfNet,
  finestPitch,
  GRID_ROUTES,
  gridOver,
  overflowOf,
  pinTiles,
  PLANNED_SUPPLY,
  routeNets,
  stackOf,
  SUPPLY_OPTIONS,
  terminalsOf,
  TILE_OPTION,
} from '@cellwright/gcells';
import type { GridRoutes, SupplyOptions } from '@cellwright/gcells';
import { definePlugin, z } from '@cellwright/kernel';
import type { Problem, StageContext } from '@cellwright/kernel';
import type { Design } from '@cellwright/model';
import { layerNumbers, OVERFLOW_METRICS, ROUTE_GUIDES } from '@cellwright/routing';
import { formatRouteGuides } from '@cellwright/text';
import { lessPins, withDrawnMetal } from './drawn.js';
import { guidesOf } from './guides.js';
import { assignLayers } from './layers.js';

const NETS_NAMED = 5;

const options = SUPPLY_OPTIONS.extend({
  capacity: SUPPLY_OPTIONS.shape.capacity.unwrap().optional().meta({
    description:
      'How many of the tracks global wires may use. By default 0.8 of them, and with a LEF, less what power metal, fixed wires and pins take.',
    unit: 'share of tracks',
  }),
  tile: TILE_OPTION,
  passes: z.int().min(0).default(10).meta({
    description: 'The most passes of rip-up and rerouting. With 0 every net takes its shortest way.',
    unit: 'passes',
  }),
  penalty: z.number().min(0).default(100).meta({
    description: 'The extra cost, in the last pass, of an edge at twice its capacity. The paper has 0.2.',
    unit: 'lengths of the edge',
  }),
  history: z.number().min(0).default(2).meta({
    description:
      'The lasting extra cost of an edge for each pass that leaves it overfull. The paper has none.',
    unit: 'lengths of the edge',
  }),
  onOverflow: z
    .enum(['warn', 'fail', 'ignore'])
    .default('warn')
    .meta({ description: 'What to do if wires are left beyond capacity.' }),
  guides: z
    .boolean()
    .default(true)
    .meta({ description: 'Write route.guide, and hand the guides to a detailed router.' }),
});

export default definePlugin({
  id: 'maze-router',
  kind: 'global-router',
  summary: 'Routes every net on a grid of tiles, with rip-up and rising penalties, and writes route guides.',
  reference:
    'Kim and Shin, Hierarchical Placement with Routing Region Assignment, 1995, Algorithm 2; ' +
    'McMurchie and Ebeling, PathFinder, 1995.',
  requires: ['global-placement'],
  provides: [GRID_ROUTES, ROUTE_GUIDES],
  options,
  metrics: {
    ...OVERFLOW_METRICS,
    'routing.wirelength': {
      unit: 'design units',
      better: 'lower',
      description: 'From the middle of one tile to that of the next, in the units of HPWL.',
    },
  },
  async run(context) {
    const { design, state, options, emit } = context;
    const supply = SUPPLY_OPTIONS.parse(options);
    warnIfUnplanned(context, supply);
    const stack = stackOf(design, supply);
    const grid = gridOver(design, options.tile * finestPitch(stack));
    const tileOfPin = pinTiles(design, state.placement, grid);
    // A given share stands for all that is not a global wire.
    const countsAll = options.capacity === undefined && !stack.assumed;
    const layout = { design: countsAll ? withDrawnMetal(design) : design, placement: state.placement };
    const tracks = capacityOf(layout, grid, stack, supply);
    const capacity = countsAll ? lessPins(tracks, grid, stack, tileOfPin) : tracks;
    const routing = await routeNets(grid, capacity.total, terminalsOf(design, tileOfPin), options, context);

    const { xEdges, yEdges } = grid;
    const routes: GridRoutes = { version: 1, xEdges, yEdges, capacity: capacity.total, ...routing };
    const overflow = overflowOf(routes);
    const length = routes.demand.reduce(
      (sum, wires, edge) => (wires ? sum + wires * grid.lengthOf(edge) : sum),
      0,
    );
    const problem = overflow.total > 0 ? overflowProblem(design, routes) : undefined;
    if (problem && options.onOverflow === 'warn')
      emit({ type: 'warning', message: `${problem.message} ${problem.remedy}` });
    const runs = options.guides ? assignLayers(grid, stack, capacity, routing) : undefined;
    const boxes = runs ? guidesOf({ design, tileOfPin }, grid, stack, runs) : [];
    const layers = layerNumbers(design);
    // Assumed layers are not in the library, and no detailed router can use them.
    const guides = stack.assumed
      ? []
      : boxes.map((own) => own.map((box) => ({ ...box, layer: layers.get(box.layer) ?? 0 })));
    return {
      artifacts: { [GRID_ROUTES]: routes, ...ROUTE_GUIDES.holding(guides) },
      metrics: {
        'routing.overflow': overflow.total,
        'routing.maxOverflow': overflow.max,
        'routing.wirelength': length / design.units.scale,
      },
      files: options.guides
        ? [{ name: 'route.guide', content: formatRouteGuides(design, (net) => boxes[net]) }]
        : [],
      failure: options.onOverflow === 'fail' ? problem : undefined,
    };
  },
});

function warnIfUnplanned({ state, emit }: StageContext<unknown>, supply: SupplyOptions): void {
  const planned = state.artifacts[PLANNED_SUPPLY] as SupplyOptions | undefined;
  const keys = SUPPLY_OPTIONS.keyof().options.filter((key) => planned && planned[key] !== supply[key]);
  if (keys.length === 0) return;
  const message = `The placer made room for wires with another ${keys.join(' and ')} than the router has. Set both alike.`;
  emit({ type: 'warning', message });
}

function overflowProblem({ nets }: Design, routes: GridRoutes): Problem {
  const { total, edges } = overflowOf(routes);
  const names = nets.names.filter((_, net) =>
    edgesOfNet(routes, net).some((edge) => routes.demand[edge] > routes.capacity[edge]),
  );
  const shown = names.slice(0, NETS_NAMED).map((name) => `"${name}"`);
  const more = names.length > shown.length ? ` and ${names.length - shown.length} more` : '';
  return {
    code: 'routing-overflow',
    message: `The routes overflow by ${total} on ${edges} of the grid's edges, which carry ${shown.join(', ')}${more}.`,
    remedy: 'Spread the cells, as the routable preset does, or allow more layers or passes.',
  };
}

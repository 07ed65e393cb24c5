import {
  capacityOf,
  finestPitch,
  Grid,
  GRID_ROUTES,
  gridOver,
  stackOf,
  SUPPLY_OPTIONS,
  TILE_OPTION,
} from '@cellwright/gcells';
import type { GridRoutes } from '@cellwright/gcells';
import { definePlugin } from '@cellwright/kernel';
import type { Heatmap } from '@cellwright/model';
import { inflate, release } from './inflate.js';
import { relieve } from './relieve.js';
import { heatmapOf, loadOf, rudy } from './maps.js';

const PERCENT = '% of capacity';
/** The metrics are means over this share of the tiles that have wires: the most loaded. */
const WORST = 0.02;

const congestion = definePlugin({
  id: 'congestion',
  kind: 'analyzer',
  summary:
    'Maps the congestion that RUDY expects. After maze-router it takes that grid, and maps the routes too.',
  reference:
    'Spindler and Johannes, Fast and Accurate Routing Demand Estimation for Efficient Routability-driven Placement, 2007.',
  requires: ['global-placement'],
  options: SUPPLY_OPTIONS.extend({ tile: TILE_OPTION }),
  metrics: {
    'congestion.rudy': {
      unit: PERCENT,
      better: 'lower',
      description: 'Expected load of the worst 2% of the used tiles.',
    },
    'congestion.routed': {
      unit: PERCENT,
      better: 'lower',
      description: 'Routed load of the worst 2% of the used tiles.',
    },
  },
  run({ design, state, options }) {
    const layout = { design, placement: state.placement };
    const routes = state.artifacts[GRID_ROUTES] as GridRoutes | undefined;
    const stack = stackOf(design, options);
    const grid = routes ? new Grid(routes) : gridOver(design, options.tile * finestPitch(stack));
    const capacity = routes?.capacity ?? capacityOf(layout, grid, stack, options).total;
    const percentages = (wires: ArrayLike<number>): Float64Array[] =>
      ([0, 1] as const).map((axis) => loadOf(grid, wires, capacity, axis).map((load) => 100 * load));

    const expected = worseOf(percentages(rudy(layout, grid)));
    const figures: Heatmap[] = [heatmapOf('Expected congestion (RUDY)', PERCENT, grid, expected)];
    const metrics = { 'congestion.rudy': meanOfWorst(expected) };
    if (!routes) return { figures, metrics };

    const routed = percentages(routes.demand);
    const excess = (edge: number): number => Math.max(0, routes.demand[edge] - capacity[edge]);
    const overflow = expected.map((_, tile) => excess(2 * tile) + excess(2 * tile + 1));
    figures.push(
      heatmapOf('Routed congestion, horizontal', PERCENT, grid, routed[0]),
      heatmapOf('Routed congestion, vertical', PERCENT, grid, routed[1]),
    );
    if (overflow.some((wires) => wires > 0))
      figures.push(heatmapOf('Routing overflow', 'wires', grid, overflow));
    return { figures, metrics: { ...metrics, 'congestion.routed': meanOfWorst(worseOf(routed)) } };
  },
});

function worseOf([horizontal, vertical]: Float64Array[]): Float64Array {
  return horizontal.map((load, tile) => Math.max(load, vertical[tile]));
}

function meanOfWorst(loads: Float64Array): number {
  const used = loads.filter((load) => load > 1e-6).sort();
  const worst = used.subarray(Math.floor((1 - WORST) * used.length));
  return worst.reduce((sum, load) => sum + load / worst.length, 0);
}

export default [congestion, inflate, release, relieve];

import { grown, spanning } from '@cellwright/routing';
import type { Footprint, Prices } from '@cellwright/routing';
import { gridLevels } from './costs.js';
import type { Costs } from './costs.js';
import type { Route, RoutedMetal } from './metal.js';
import type { Negotiation } from './negotiate.js';
import { regionOf } from './reroute.js';
import type { Region, Task } from './reroute.js';

/** In pitches: how far from its wires a net looks for better ones, and a price that no detour outweighs. */
const POLISH_MARGIN = 6;
const FORBIDDING = 400;
const POLISH_GREED = 1.1;

/**
 * Routes each net once more, now that all others lie where they will stay and history no longer counts. The new
 * wires are kept only if they cost less and break no rule. A wire across the tracks is now in nobody's way, so it
 * pays half the surcharge.
 */
export async function polish(
  metal: RoutedMetal,
  negotiation: Negotiation,
  nets: readonly number[],
  given: Costs,
  round: number,
): Promise<void> {
  const { pitch } = metal.stack;
  const costs = { ...given, wrongWay: (1 + given.wrongWay) / 2 };
  for (const [at, level] of gridLevels(metal.stack, metal.inspector.clearances, costs).entries())
    metal.grid.setFactors(at, level);
  const prices: Prices = {
    load: FORBIDDING * pitch,
    loadCap: 1,
    history: 0,
    greed: POLISH_GREED,
    reach: 16 * pitch,
  };
  function* tasks(): Generator<Task & Footprint> {
    for (const net of nets) {
      const route = metal.routes[net];
      if (route && !route.kept && !isDirect(metal, route)) yield taskAlong(metal, net, route, round + 1);
    }
  }
  for (const batch of negotiation.batcher.batches(tasks())) {
    negotiation.rerouter.run(batch, prices, ({ net }, route) => {
      const before = metal.routes[net] as Route;
      if (!route || costOf(metal, route, costs) >= costOf(metal, before, costs)) return;
      metal.setRoute(net, route, true);
      if (metal.clashesOf(net).length > 0) metal.setRoute(net, before);
    });
    if (!(await negotiation.pauseNowAndThen())) return;
  }
}

/** A few straight runs, with no more than a via or two, leave nothing to gain. */
function isDirect({ grid }: RoutedMetal, { runs, points }: Route): boolean {
  let vias = 0;
  for (let at = 0; at < runs.length; at += 2)
    if (grid.levelOf(runs[at]) !== grid.levelOf(runs[at + 1])) vias++;
  return points.length === 2 && vias === 0 && runs.length <= 4;
}

function costOf(
  { grid, stack, ends }: RoutedMetal,
  { runs, points }: Route,
  { viaCost, wrongWay }: Costs,
): number {
  let cost = points.reduce((sum, point) => sum + ends.baseCost(point), 0);
  for (let at = 0; at < runs.length; at += 2) {
    const level = grid.levelOf(runs[at]);
    const dx = grid.xOf(runs[at + 1]) - grid.xOf(runs[at]);
    const dy = grid.yOf(runs[at + 1]) - grid.yOf(runs[at]);
    if (level !== grid.levelOf(runs[at + 1])) cost += viaCost * stack.pitch;
    else cost += stack.levels[level].horizontal ? dx + wrongWay * dy : dy + wrongWay * dx;
  }
  return cost;
}

function taskAlong(
  { grid, stack, ends }: RoutedMetal,
  net: number,
  { runs }: Route,
  root: number,
): Task & Footprint {
  const margin = POLISH_MARGIN * stack.pitch;
  const cores = ends.of(net).map((end) => ends.aimOf(end));
  const area: Region[] = cores.map((aim) => regionOf(grown(aim, margin), 0, Math.max(1, aim.level)));
  for (let at = 0; at < runs.length; at += 2) {
    const from = runs[at];
    const to = runs[at + 1];
    const level = grid.levelOf(to);
    if (level !== grid.levelOf(from)) continue;
    const box = spanning(grid.xOf(from), grid.yOf(from), grid.xOf(to), grid.yOf(to), margin);
    area.push(regionOf(box, 0, Math.max(1, level)));
  }
  return { net, area, cores, root };
}

import type { StageContext } from '@cellwright/kernel';
import { boundingRect } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { Batcher, BLOCKED, grown, Maze, spanning } from '@cellwright/routing';
import type { Footprint, MazeJob, Prices } from '@cellwright/routing';
import { LOAD_STEPS } from './congestion.js';
import type { Congestion } from './congestion.js';
import { sketchOf } from './sketch.js';

export interface GlobalNet {
  readonly net: number;
  /** The nodes of its pins, each once. */
  readonly nodes: readonly number[];
  /** By level: how many tracks its wire takes. */
  readonly tracks: readonly number[];
  /** Pairs of nodes. */
  edges: readonly number[];
}

/** In tiles: how far beyond its pins a net may go at first, and how much further with each pass. */
const MARGIN = 3;
const GREED = 1.15;
/** The passes end after this many that do not bring the overflow down by a twentieth. */
const PATIENCE = 3;

/** Routes all nets, short ones first, and then again those on overfull edges, which grow dearer with each pass. */
export async function negotiate(
  congestion: Congestion,
  nets: readonly GlobalNet[],
  { options: { passes }, state, emit, proceed }: StageContext<{ passes: number }>,
): Promise<void> {
  const { grid, tiles } = congestion;
  const maze = new Maze(grid);
  const batcher = new Batcher(tiles.die, tiles.width);
  const prices: Prices = {
    load: tiles.width / LOAD_STEPS,
    loadCap: BLOCKED,
    history: tiles.width / 2,
    greed: GREED,
    reach: 4 * tiles.width,
  };
  const pointOf = (node: number): Rect =>
    spanning(grid.xOf(node), grid.yOf(node), grid.xOf(node), grid.yOf(node));
  const size = ({ x0, y0, x1, y1 }: Rect): number => x1 - x0 + y1 - y0;
  const all = nets
    .filter(({ nodes }) => nodes.length > 1)
    .map((net) => ({ net, box: boundingRect(net.nodes.map(pointOf)) }))
    .sort((a, b) => size(a.box) - size(b.box));
  const jobOf = ({ nodes }: GlobalNet, box: Rect): MazeJob => {
    const pages: number[] = [];
    for (let level = 0; level < grid.levels.length; level++) grid.addPages(level, box, pages);
    const terminals = nodes.map((node) => ({
      nodes: [node],
      costs: [0],
      aims: [{ ...pointOf(node), level: grid.levelOf(node) }],
    }));
    return { pages, terminals };
  };
  const overfullEdges = ({ edges }: GlobalNet): number[] => {
    const owners: number[] = [];
    for (let at = 0; at < edges.length; at += 2) {
      if (grid.levelOf(edges[at]) !== grid.levelOf(edges[at + 1])) continue;
      const owner = congestion.ownerOf(edges[at], edges[at + 1]);
      if (congestion.excessAt(owner) > 0) owners.push(owner);
    }
    return owners;
  };

  const picture = { snapshot: () => state.placement, wiring: () => sketchOf(congestion, nets) };
  let least = Infinity;
  let waiting = all.map((item) => ({ ...item, cores: [] as Rect[] }));
  for (let pass = 0, idle = 0; ; pass++) {
    const margin = MARGIN * (pass + 1) * tiles.width;
    const jobs = waiting.map((item): typeof item & Footprint => ({ ...item, area: [item.box] }));
    for (const candidates of batcher.batches(jobs)) {
      const batch = candidates.filter(({ net }) => pass === 0 || overfullEdges(net).length > 0);
      for (const { net } of batch) congestion.addTree(net.edges, -1, net.tracks);
      const trees = maze.route(
        batch.map(({ net, box }) => jobOf(net, grown(box, margin))),
        prices,
      );
      for (const [at, { net }] of batch.entries()) {
        net.edges = trees[at]?.edges ?? net.edges;
        congestion.addTree(net.edges, 1, net.tracks);
      }
      if (pass === 0) emit({ type: 'progress', fraction: 0, ...picture });
    }

    const overfull = new Set<number>();
    waiting = all.flatMap((item) => {
      const owners = overfullEdges(item.net);
      for (const owner of owners) overfull.add(owner);
      return owners.length > 0 ? [{ ...item, cores: owners.slice(0, 1).map(pointOf) }] : [];
    });
    const excess = [...overfull].reduce((sum, owner) => sum + congestion.excessAt(owner), 0);
    emit({ type: 'progress', fraction: (pass + 1) / (passes + 1), values: { overflow: excess }, ...picture });
    idle = excess < 0.95 * least ? 0 : idle + 1;
    least = Math.min(least, excess);
    if (waiting.length === 0 || pass === passes || idle === PATIENCE || !(await proceed())) return;
    for (const owner of overfull) congestion.remember(owner);
  }
}

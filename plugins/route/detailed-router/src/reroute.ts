import { DisjointSets } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { grown, Maze, NODE_SHIFT, spanning, touches } from '@cellwright/routing';
import type { Aim, MazeJob, MazeTree, Prices, Terminal } from '@cellwright/routing';
import type { Route, RoutedMetal } from './metal.js';
import { NetGraph, nodesOfRun, straightRuns } from './net-graph.js';

/** A box on a range of levels. */
export interface Region extends Rect {
  readonly lowest: number;
  readonly highest: number;
}

export function regionOf({ x0, y0, x1, y1 }: Rect, lowest: number, highest: number): Region {
  return { x0, y0, x1, y1, lowest, highest };
}

export interface Task {
  readonly net: number;
  /** Where the new wires may run. */
  readonly area: readonly Region[];
  /** The wires in these boxes are ripped up. Without any, all are. */
  readonly windows?: readonly Rect[];
  /** Which of the terminals the tree grows from, modulo their number. */
  readonly root?: number;
}

interface Plan extends MazeJob {
  /** The wires that stay, as pairs of nodes. */
  readonly kept: number[];
  /** By end of the net. */
  readonly points: number[];
  /** By terminal: the end that it is, as an index into the net's, or -1 for a piece of kept wire. */
  readonly endOf: readonly number[];
}

/** In pitches: how near to the area a net's own metal must be to get in the way of its search. */
const OWN_REACH = 12;

/** Rips up parts of nets and searches for what joins the rest again. */
export class Rerouter {
  private readonly maze: Maze;

  constructor(private readonly metal: RoutedMetal) {
    this.maze = new Maze(metal.grid);
  }

  /** Searches for all tasks at once, and hands each route that it finds to `accept`, which may set it. */
  run(tasks: readonly Task[], prices: Prices, accept: (task: Task, route: Route | undefined) => void): void {
    const { metal } = this;
    const { loads } = metal;
    const lifted = tasks.map((task) => this.shapesInTheWay(task));
    for (const shapes of lifted) for (const shape of shapes) loads.lift(shape);
    const plans = tasks.map((task) => this.plan(task, prices));
    const trees = this.maze.route(plans, prices);
    for (const [at, task] of tasks.entries()) {
      const before = metal.shapes[task.net];
      const tree = trees[at];
      accept(task, tree && this.routeOf(task.net, plans[at], tree));
      const replaced = metal.shapes[task.net] !== before;
      for (const shape of lifted[at]) if (!replaced || metal.index.isFixed(shape)) loads.lay(shape);
    }
  }

  private shapesInTheWay({ net, area, windows }: Task): number[] {
    const { metal } = this;
    const all = [...metal.fixedShapes[net], ...metal.shapes[net]];
    if (!windows) return all;
    const reach = area.map((region) => grown(region, OWN_REACH * metal.stack.levels[region.highest].pitch));
    return all.filter((shape) => {
      const box = metal.index.rect(shape);
      return reach.some((region) => touches(region, box));
    });
  }

  private plan(task: Task, prices: Prices): Plan {
    const { grid, ends, styles, routes } = this.metal;
    const { net, area, windows, root = 0 } = task;
    const pages: number[] = [];
    for (const region of area)
      for (let level = region.lowest; level <= region.highest; level++) grid.addPages(level, region, pages);

    const netEnds = ends.of(net);
    const route = windows && routes[net];
    const points = route ? [...route.points] : netEnds.map(() => -1);
    const kept: number[] = [];
    const terminals = route ? this.cut(route, windows, new Set(pages), kept, points) : [];
    const endOf = terminals.map(() => -1);
    for (const [at, end] of netEnds.entries()) {
      if (points[at] >= 0) continue;
      const costs = ends.costsOf(end, net, prices);
      const aim = ends.aimOf(end);
      const nodes = costs.map((_, offset) => ends.nodeOf(ends.access.start[end] + offset));
      for (const node of nodes)
        if (pages[pages.length - 1] !== node >> NODE_SHIFT) pages.push(node >> NODE_SHIFT);
      terminals.push({ nodes, costs, aims: [aim] });
      endOf.push(at);
    }
    const first = root % terminals.length;
    terminals.unshift(...terminals.splice(first, 1));
    endOf.unshift(...endOf.splice(first, 1));
    return {
      pages,
      terminals,
      plane: styles.planeOf[net],
      tapers: this.metal.tapersOf(net),
      kept,
      points,
      endOf,
    };
  }

  /**
   * Puts the wires outside the windows into `kept`, and returns the pieces that they form. An end that is left
   * with no wire gets the point -1.
   */
  private cut(
    route: Route,
    windows: readonly Rect[],
    pages: ReadonlySet<number>,
    kept: number[],
    points: number[],
  ): Terminal[] {
    const { grid, ends, stack } = this.metal;
    const near = windows.map((window) => grown(window, 2 * OWN_REACH * stack.pitch));
    const isInside = (node: number): boolean => {
      const x = grid.xOf(node);
      const y = grid.yOf(node);
      for (const box of windows)
        if (x >= box.x0 && x <= box.x1 && y >= box.y0 && y <= box.y1) return pages.has(node >> NODE_SHIFT);
      return false;
    };
    const loose: number[] = [];
    for (let at = 0; at < route.runs.length; at += 2) {
      const from = route.runs[at];
      const to = route.runs[at + 1];
      const line = spanning(grid.xOf(from), grid.yOf(from), grid.xOf(to), grid.yOf(to));
      if (
        !near.some((box) => touches(box, line)) &&
        !pages.has(from >> NODE_SHIFT) &&
        !pages.has(to >> NODE_SHIFT)
      ) {
        kept.push(from, to);
        continue;
      }
      const nodes = nodesOfRun(grid, from, to);
      let inside = isInside(from);
      for (let step = 1; step < nodes.length; step++) {
        const before = inside;
        inside = isInside(nodes[step]);
        if (before && inside) loose.push(nodes[step - 1], nodes[step]);
        else kept.push(nodes[step - 1], nodes[step]);
      }
    }

    const anchors = points.map((point) => ends.nodeOf(point));
    const graph = new NetGraph(kept, anchors);
    const pieces = new DisjointSets(graph.nodes.length);
    for (let at = 0; at < graph.ends.length; at += 2) pieces.join(graph.ends[at], graph.ends[at + 1]);
    const terminals = new Map<number, { nodes: number[]; aims: Aim[] }>();
    for (const [at, anchor] of anchors.entries()) {
      const number = graph.numberOf(anchor);
      if (graph.degree[number] === 0 || isInside(anchor)) points[at] = -1;
      else terminals.set(pieces.find(number), { nodes: [], aims: [] });
    }
    // A piece that holds no end is of use only if it leads out of the area, and perhaps into another part of it.
    for (const [number, node] of graph.nodes.entries())
      if (!pages.has(node >> NODE_SHIFT) && !terminals.has(pieces.find(number)))
        terminals.set(pieces.find(number), { nodes: [], aims: [] });
    const useful: number[] = [];
    for (let at = 0; at < kept.length; at += 2)
      if (terminals.has(pieces.find(graph.ends[at]))) useful.push(kept[at], kept[at + 1]);
    kept.length = 0;
    for (const node of useful) kept.push(node);

    const cutEnds = new Set([...loose, ...anchors.filter(isInside)]);
    for (const [number, node] of graph.nodes.entries()) {
      const terminal = terminals.get(pieces.find(number));
      if (!terminal || graph.degree[number] === 0 || !pages.has(node >> NODE_SHIFT)) continue;
      terminal.nodes.push(node);
      if (!cutEnds.has(node)) continue;
      const x = grid.xOf(node);
      const y = grid.yOf(node);
      terminal.aims.push({ x0: x, y0: y, x1: x, y1: y, level: grid.levelOf(node) });
    }
    return [...terminals.values()];
  }

  private routeOf(net: number, { kept, points, endOf }: Plan, { edges, choices }: MazeTree): Route {
    const { ends, grid } = this.metal;
    const netEnds = ends.of(net);
    for (const [terminal, at] of endOf.entries())
      if (at >= 0) points[at] = ends.access.start[netEnds[at]] + choices[terminal];
    const graph = new NetGraph(
      kept.concat(edges),
      points.map((point) => ends.nodeOf(point)),
    );
    graph.prune();
    return { runs: straightRuns(grid, graph), points, patches: [] };
  }
}

import { PathSearch } from '@cellwright/graph';
import type { ChannelUsage } from './usage.js';
import type { Terminal } from './fabric.js';
import { merged, NetGraph, spanBetween } from './route.js';
import type { Route, Span } from './route.js';

/** What a route pays, in columns of wire. */
export interface Prices {
  /** For running at a node; at least 1. */
  track(node: number, channel: number): number;
  /** For crossing a row on a feedthrough, and in a side channel. */
  readonly feed: number;
  readonly side: number;
}

/** Columns and channels, with both ends included. */
export interface Window {
  readonly columns: Span;
  readonly channels: Span;
}

/** Crossing a row on a pin of the net itself is all but free. */
const THROUGH_PIN = 0.5;

/** Cheapest paths through the channels, by A*. */
export class Maze {
  /** Its steps are the nodes before, or -1 at a source. */
  private readonly paths: PathSearch;
  /** By node, the terminal that leads from it to the channel above, and to the one below. */
  private readonly up: (Terminal | undefined)[];
  private readonly down: (Terminal | undefined)[];

  constructor(
    private readonly usage: ChannelUsage,
    private readonly prices: Prices,
  ) {
    const nodes = usage.density.length;
    this.paths = new PathSearch(nodes);
    [this.up, this.down] = [0, 0].map(() => Array<Terminal | undefined>(nodes).fill(undefined));
    for (const terminal of usage.fabric.terminals.flat()) {
      const [below, above] = terminal.entries;
      if (above) this.up[below.node] = this.down[above.node] = terminal;
    }
  }

  /** Joins what is connected to one terminal with what is connected to the other. The net is out of the channels. */
  joinGroups(net: number, held: Route, pair: readonly Terminal[]): Route | undefined {
    const { fabric } = this.usage;
    const [sources, targets] = new NetGraph(fabric, fabric.terminals[net], held).groupsOf(pair);
    const wanted = new Set(targets);
    return this.search(net, sources, (node) => wanted.has(node), this.boxOf(targets))?.route;
  }

  boxOf(nodes: readonly number[], start?: Window): Window {
    const { width } = this.usage.fabric;
    let [[left, right], [low, high]] = [start?.columns ?? [width, 0], start?.channels ?? [Infinity, 0]];
    for (const node of nodes) {
      const [column, channel] = [node % width, Math.floor(node / width)];
      [left, right] = [Math.min(left, column), Math.max(right, column)];
      [low, high] = [Math.min(low, channel), Math.max(high, channel)];
    }
    return { columns: [left, right], channels: [low, high] };
  }

  /** The cheapest way from any source to any target, and its nodes. All targets lie in `goal`. */
  search(
    net: number,
    sources: readonly number[],
    isTarget: (node: number) => boolean,
    goal: Window,
    window?: Window,
  ): { route: Route; nodes: number[] } | undefined {
    const { usage, prices, paths } = this;
    const { cost, step: previous } = paths;
    const { width, channels, design } = usage.fabric;
    const [left, right] = window?.columns ?? [0, width - 1];
    const [low, high] = window?.channels ?? [0, channels - 1];
    const [first, last] = goal.columns;
    const reach = (node: number, column: number, from: number, price: number): void =>
      paths.reach(node, from, price, price + Math.max(0, first - column, column - last));
    const cross = (node: number, crossing: number, terminal: Terminal | undefined, far: 0 | 1): void => {
      if (terminal && design.pins.net[terminal.pin] === net) {
        const { node: other } = terminal.entries[far];
        return reach(other, other % width, node, cost[node] + THROUGH_PIN);
      }
      const price = usage.isFree(crossing) ? prices.feed : this.sidePrice(crossing);
      if (price < Infinity) reach(crossing + far * width, node % width, node, cost[node] + price);
    };

    paths.start();
    for (const node of sources) reach(node, node % width, -1, 0);
    for (let node = paths.next(); node >= 0; node = paths.next()) {
      if (isTarget(node)) return this.traceBack(net, node);
      const channel = Math.floor(node / width);
      const column = node - channel * width;
      // A span also takes a track at the node where it starts.
      const running = previous[node] >= 0 && Math.abs(previous[node] - node) === 1;
      const spent = cost[node] + (running ? 0 : prices.track(node, channel));
      if (column > Math.max(0, left) && !paths.isSettled(node - 1))
        reach(node - 1, column - 1, node, spent + prices.track(node - 1, channel));
      if (column < Math.min(width - 1, right) && !paths.isSettled(node + 1))
        reach(node + 1, column + 1, node, spent + prices.track(node + 1, channel));
      if (channel < Math.min(channels - 1, high)) cross(node, node, this.up[node], 1);
      if (channel > Math.max(0, low)) cross(node, node - width, this.down[node], 0);
    }
    return undefined;
  }

  /** Half of a side channel's tracks are kept for the wires to its pads. */
  private sidePrice(crossing: number): number {
    const { fabric, load, capacity } = this.usage;
    return fabric.isSide(crossing) && load[crossing] < capacity / 2
      ? this.prices.side * (1 + load[crossing])
      : Infinity;
  }

  private traceBack(net: number, target: number): { route: Route; nodes: number[] } {
    const { fabric } = this.usage;
    const [spans, feeds, nodes]: [Span[], number[], number[]] = [[], [], [target]];
    const previous = this.paths.step;
    let start = target;
    for (let node = target, from = previous[node]; from >= 0; node = from, from = previous[node]) {
      nodes.push(from);
      if (fabric.channelOf(from) === fabric.channelOf(node)) continue;
      const [below, terminal] = [Math.min(from, node), this.up[Math.min(from, node)]];
      if (!terminal || fabric.design.pins.net[terminal.pin] !== net) feeds.push(below);
      spans.push(spanBetween(start, node));
      start = from;
    }
    return {
      route: merged({ spans: [...spans, spanBetween(start, nodes[nodes.length - 1])], feeds }),
      nodes,
    };
  }
}

/** The shortest way that avoids full columns, and failing that the one that meets the fewest. */
export function avoidingOverflow({ density, capacity, fabric }: ChannelUsage): Prices {
  const feed = (fabric.rows[0]?.height ?? 0) / fabric.style.columnPitch;
  return { track: (node) => (density[node] < capacity ? 1 : density.length), feed, side: 2 * feed };
}

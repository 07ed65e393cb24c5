import type { Fabric } from './fabric.js';
import { merged, NetGraph, NO_ROUTE } from './route.js';
import type { Route, Span } from './route.js';

/** The routes so far, with what they take: tracks at every column, and feedthroughs. */
export class ChannelUsage {
  readonly routes: Route[];
  /** By node, how many nets run there. A net that goes straight across a channel takes no track. */
  readonly density: Int32Array;
  /** By crossing, how many nets take it. */
  readonly load: Int32Array;
  /** The tracks of a channel. */
  readonly capacity: number;

  constructor(
    readonly fabric: Fabric,
    routes: readonly Route[] = [],
  ) {
    const { style, terminals, channels, width } = fabric;
    this.capacity = (style.kind === 'gate-array' ? style.tracks : undefined) ?? Infinity;
    this.routes = terminals.map(() => NO_ROUTE);
    this.density = new Int32Array(channels * width);
    this.load = new Int32Array(channels * width);
    routes.forEach((route, net) => this.lay(net, route));
  }

  /** Takes the net out of the channels, and returns what it had. */
  lift(net: number): Route {
    const route = this.routes[net];
    this.count(route, -1);
    this.routes[net] = NO_ROUTE;
    return route;
  }

  /** Gives a net that is out of the channels these parts as its route. */
  lay(net: number, ...parts: readonly Route[]): void {
    this.routes[net] = merged(...parts);
    this.count(this.routes[net], 1);
  }

  /** Clears every net of loops and loose ends. */
  tidy(): void {
    this.fabric.terminals.forEach((terminals, net) => {
      this.lay(net, new NetGraph(this.fabric, terminals, this.lift(net)).tidied());
    });
  }

  isFree(crossing: number): boolean {
    return this.fabric.feedthrough[crossing] === 1 && this.load[crossing] === 0;
  }

  /** The first free feedthrough of a row on the way from one column to another, both included. */
  firstFeed(row: number, from: number, to: number): number | undefined {
    const { width, rows } = this.fabric;
    if (row < 0 || row >= rows.length) return undefined;
    const step = to < from ? -1 : 1;
    for (let column = from; column !== to + step && column >= 0 && column < width; column += step)
      if (this.isFree(row * width + column)) return row * width + column;
    return undefined;
  }

  /** The free feedthrough of a row that is nearest to a column, and no further than the columns `within`. */
  nearestFeed(row: number, column: number, within: Span = [0, this.fabric.width]): number | undefined {
    const distance = (feed: number): number => Math.abs((feed % this.fabric.width) - column);
    const found = within.flatMap((limit) => this.firstFeed(row, column, limit) ?? []);
    return found.sort((a, b) => distance(a) - distance(b))[0];
  }

  /** The highest density that the route would meet. */
  peak({ spans }: Pick<Route, 'spans'>): number {
    let most = 0;
    for (const [from, to] of spans)
      for (let node = from; node <= to && from < to; node++) most = Math.max(most, this.density[node]);
    return most;
  }

  /** Whether a net that is out of the channels could take this route without overflow. */
  fits(route: Route): boolean {
    return this.peak(route) < this.capacity;
  }

  /** By channel, its highest density: the fewest tracks that two layers could route it in. */
  channelDensities(): number[] {
    const { channels, width } = this.fabric;
    return Array.from({ length: channels }, (_, at) =>
      this.peak({ spans: [[at * width, (at + 1) * width - 1]] }),
    );
  }

  private count({ spans, feeds }: Route, change: number): void {
    for (const [from, to] of spans)
      for (let node = from; node <= to && from < to; node++) this.density[node] += change;
    for (const feed of feeds) this.load[feed] += change;
  }
}

/** @deprecated Use `ChannelUsage`. */
export const Board = ChannelUsage;
/** @deprecated Use `ChannelUsage`. */
export type Board = ChannelUsage;

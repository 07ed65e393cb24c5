import type { Rect } from '@cellwright/model';
import { moved, ShapeKind, spanning } from '@cellwright/routing';
import type { AccessMetal, Aim, Inspector, MetalStack, PinAccess, RoutingGrid } from '@cellwright/routing';
import type { Costs } from './costs.js';

/** What each net must join: its pins, or groups of them that fixed wires join already. */
export interface EndTable {
  /** The ends of net n are numbered `netStart[n]` up to, not including, `netStart[n + 1]`. */
  readonly netStart: Int32Array;
  /** By end. */
  readonly access: PinAccess;
}

/** The ends of the nets, and what it costs to reach them at each of their access points. */
export class Ends {
  readonly access: PinAccess;
  /** By access point: in how many passes it was part of a violation. */
  readonly history: Uint16Array;
  private readonly netStart: Int32Array;
  /** By access point, or 0 until it is asked for. */
  private readonly nodes: Int32Array;

  constructor(
    { netStart, access }: EndTable,
    private readonly grid: RoutingGrid,
    private readonly stack: MetalStack,
    private readonly metal: AccessMetal,
    private readonly inspector: Inspector,
    private readonly costs: Costs,
  ) {
    this.netStart = netStart;
    this.access = access;
    this.nodes = new Int32Array(access.x.length);
    this.history = new Uint16Array(access.x.length);
  }

  /** Those that can be reached. */
  of(net: number): number[] {
    const ends: number[] = [];
    for (let end = this.netStart[net]; end < this.netStart[net + 1]; end++)
      if (this.pointCount(end) > 0) ends.push(end);
    return ends;
  }

  /** Whether the net has something to join that no access point leads to. */
  lacksAccess(net: number): boolean {
    const count = this.netStart[net + 1] - this.netStart[net];
    return count > 1 && this.of(net).length < count;
  }

  pointCount(end: number): number {
    return this.access.start[end + 1] - this.access.start[end];
  }

  nodeOf(point: number): number {
    const { layer, x, y } = this.access;
    return (this.nodes[point] ||= this.grid.nodeAtPoint(
      this.stack.levelOf[layer[point]],
      x[point],
      y[point],
    ));
  }

  aimOf(end: number): Aim {
    const { start, layer, x, y } = this.access;
    const first = start[end];
    const aim = {
      x0: x[first],
      y0: y[first],
      x1: x[first],
      y1: y[first],
      level: this.stack.levelOf[layer[first]],
    };
    for (let point = first + 1; point < start[end + 1]; point++) {
      aim.x0 = Math.min(aim.x0, x[point]);
      aim.y0 = Math.min(aim.y0, y[point]);
      aim.x1 = Math.max(aim.x1, x[point]);
      aim.y1 = Math.max(aim.y1, y[point]);
    }
    return aim;
  }

  /** What the point costs on an empty chip. */
  baseCost(point: number): number {
    return this.access.cost[point] + (this.access.via[point] < 0 ? 0 : this.costs.viaCost * this.stack.pitch);
  }

  /** By access point of the end, less the cheapest: its own cost, its history, and the other nets in its way. */
  costsOf(end: number, net: number, prices: { load: number; history: number }): number[] {
    const { access, inspector } = this;
    const { index } = inspector;
    const box = this.aimOf(end);
    const costs: number[] = [];
    let layer = -1;
    let rivals: { box: Rect; spacing: number }[] = [];
    for (let point = access.start[end]; point < access.start[end + 1]; point++) {
      if (access.layer[point] !== layer) {
        layer = access.layer[point];
        const reach =
          2 * this.stack.levels[this.stack.levelOf[layer]].pitch + inspector.clearances[layer].spacing;
        rivals = [];
        for (const shape of index.find(layer, box.x0 - reach, box.y0 - reach, box.x1 + reach, box.y1 + reach))
          if (index.net[shape] !== net && index.kind[shape] >= ShapeKind.Wire)
            rivals.push({ box: index.rect(shape), spacing: inspector.spacingAround(shape) });
      }
      const crowded = rivals.length > 0 && this.meets(point, rivals);
      costs.push(this.baseCost(point) + this.history[point] * prices.history + (crowded ? prices.load : 0));
    }
    const least = costs.reduce((a, b) => Math.min(a, b));
    return costs.map((cost) => cost - least);
  }

  private meets(point: number, rivals: readonly { box: Rect; spacing: number }[]): boolean {
    const { layer, x, y, contactX, contactY, via } = this.access;
    const clearance = this.inspector.clearances[layer[point]];
    const { width } = this.stack.levels[this.stack.levelOf[layer[point]]];
    const stub = spanning(x[point], y[point], contactX[point], contactY[point], width / 2);
    const onPin = via[point] < 0 ? undefined : this.metal.via(via[point]);
    const pad = onPin
      ? moved(
          onPin.below === layer[point] ? onPin.belowBox : onPin.aboveBox,
          contactX[point],
          contactY[point],
        )
      : stub;
    for (const { box, spacing } of rivals)
      if (clearance.mayClash(pad, box, spacing) || clearance.mayClash(stub, box, spacing)) return true;
    return false;
  }
}

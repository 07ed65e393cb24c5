import type { Placement, Point, Via, WireSegment } from '@cellwright/model';
import type { Attachment, Job } from './jobs.js';
import type { ChannelRouting, GridPoint } from './problem.js';

/** Where a channel lies on the chip. */
export interface Frame {
  /** The axis along which its tracks run. */
  readonly axis: 'x' | 'y';
  readonly along: (column: number) => number;
  readonly across: (track: number) => number;
  /** How far across the branch reaches to an end that is no pin. */
  readonly beyond: (end: Attachment) => number;
  /** The layers of the three planes. */
  readonly layers: readonly [number, number, number];
}

/** Gathers the wires of a chip. Pieces that overlap on one line become one segment. */
export class Artwork {
  /** By port that has no metal of its own yet, the layer that reaches it. */
  readonly portLayers = new Map<number, number>();
  private readonly lines = new Map<string, WireSegment[]>();
  private readonly holes = new Map<string, Via>();

  constructor(private readonly placement: Placement) {}

  addChannel({ owners }: Job, { links }: ChannelRouting, frame: Frame): void {
    const point = (along: number, across: number): Point =>
      frame.axis === 'x' ? { x: along, y: across } : { x: across, y: along };
    for (const link of links) {
      const net = owners[link.net];
      const points = link.path.map(({ column, level }) => point(frame.along(column), frame.across(level)));
      const layerOf = ({ plane }: GridPoint): number => frame.layers[plane];
      [link.from, link.to].forEach((end: Attachment, side) => {
        if (end.edge === 'left' || end.edge === 'right') return;
        const target = end.pin && this.contactOf(end.pin);
        const across = target?.[frame.axis === 'x' ? 'y' : 'x'] ?? frame.beyond(end);
        const tip = (points[side * (points.length - 1)] = point(frame.along(end.column), across));
        if (!end.pin || !target) return;
        const [, branch] = frame.layers;
        if (end.pin.contact.layer === undefined) this.portLayers.set(end.pin.cell, branch);
        this.line(net, branch, tip, target);
        this.via(net, branch, end.pin.contact.layer ?? branch, target);
      });
      for (let at = 1; at < points.length; at++) {
        const [from, to] = [layerOf(link.path[at - 1]), layerOf(link.path[at])];
        if (from === to) this.line(net, from, points[at - 1], points[at]);
        else this.via(net, from, to, points[at]);
      }
    }
  }

  segments(): WireSegment[] {
    return [...this.lines.values()]
      .flatMap((pieces) => {
        const joined: WireSegment[] = [];
        for (const piece of pieces.sort((a, b) => a.x0 - b.x0 || a.y0 - b.y0)) {
          const last = joined.at(-1);
          if (!last || piece.x0 > last.x1 || piece.y0 > last.y1) joined.push(piece);
          else
            joined[joined.length - 1] = {
              ...last,
              x1: Math.max(last.x1, piece.x1),
              y1: Math.max(last.y1, piece.y1),
            };
        }
        return joined;
      })
      .sort((a, b) => a.net - b.net);
  }

  vias(): Via[] {
    return [...this.holes.values()].sort((a, b) => a.net - b.net);
  }

  private contactOf({ cell, contact }: NonNullable<Attachment['pin']>): Point {
    return { x: this.placement.x[cell] + contact.x, y: this.placement.y[cell] + contact.y };
  }

  private line(net: number, layer: number, a: Point, b: Point): void {
    const [x0, x1] = [Math.min(a.x, b.x), Math.max(a.x, b.x)].map(rounded);
    const [y0, y1] = [Math.min(a.y, b.y), Math.max(a.y, b.y)].map(rounded);
    if (x0 === x1 && y0 === y1) return;
    const key = `${net} ${layer} ${x0 === x1 ? `x${x0}` : `y${y0}`}`;
    const segment = { net, layer, x0, y0, x1, y1 };
    if (!this.lines.get(key)?.push(segment)) this.lines.set(key, [segment]);
  }

  private via(net: number, from: number, to: number, at: Point): void {
    const [x, y] = [rounded(at.x), rounded(at.y)];
    for (let layer = Math.min(from, to); layer < Math.max(from, to); layer++)
      this.holes.set(`${net} ${layer} ${x} ${y}`, { net, layer, x, y });
  }
}

/** Without the dust of floating point, so that pieces of one line have one coordinate. */
export function rounded(value: number): number {
  return Math.round(value * 1e6) / 1e6 + 0;
}

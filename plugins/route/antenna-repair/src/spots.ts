import { rectArea } from '@cellwright/model';
import type { Rect, WiringSegments } from '@cellwright/model';
import { grown, lowerBound, moved, ShapeKind, spanning } from '@cellwright/routing';
import type { Clash, Inspector, Level, Via } from '@cellwright/routing';

/** A piece of a segment, from `low` to `high` along it, that is lifted to the layer above. */
export interface Jumper {
  readonly segment: number;
  readonly low: number;
  readonly high: number;
}

/** Where on one layer jumpers can stand. */
export class Spots {
  readonly via: Via;
  /** Between a jumper's vias: enough to part their pads, and to give the bridge its least area. */
  private readonly length: number;
  /** From the end of a segment: enough to give what is left of it its least area. */
  private readonly margin: number;

  constructor(
    private readonly inspector: Inspector,
    private readonly segments: WiringSegments,
    readonly level: Level,
    readonly above: Level,
    /** What a net's non-default rule asks on a layer. */
    private readonly ruled: (net: number, layer: number) => { width?: number; spacing?: number },
  ) {
    const via = level.via as Via;
    const { clearances } = inspector;
    const side = ({ x0, y0, x1, y1 }: Rect): number => Math.max(x1 - x0, y1 - y0);
    const apart = (layer: number, box: Rect): number =>
      side(box) + Math.max(clearances[layer].spacing, clearances[layer].endSpacing);
    const forArea = ({ layer, width }: Level, pad: Rect): number =>
      (clearances[layer].minArea - rectArea(pad)) / width;
    this.via = via;
    this.length = Math.max(
      apart(via.below, via.belowBox),
      apart(via.cut, via.cutBox),
      apart(via.above, via.aboveBox),
      forArea(above, via.aboveBox),
    );
    this.margin = Math.max(side(via.belowBox), forArea(level, via.belowBox));
  }

  isHorizontal(segment: number): boolean {
    return this.segments.y0[segment] === this.segments.y1[segment];
  }

  /** The point at `along` on a segment's line. */
  pointOf(segment: number, along: number): [x: number, y: number] {
    return this.isHorizontal(segment)
      ? [along, this.segments.y0[segment]]
      : [this.segments.x0[segment], along];
  }

  /** The free places nearest to each end of a segment, which is `shape` in the index, in order along it. */
  find(segment: number, shape: number): Jumper[] {
    const { x0, y0, x1, y1 } = this.segments;
    const horizontal = this.isHorizontal(segment);
    const ends = horizontal ? [x0[segment], x1[segment]] : [y0[segment], y1[segment]];
    const lines = horizontal ? this.above.xs : this.above.ys;
    const last = Math.max(...ends) - this.margin;
    // The ends of a wide wire reach further into the gap.
    const length = this.length + Math.max(0, this.segments.width[segment] - this.level.width);
    const places: Jumper[] = [];
    for (let line = lowerBound(lines, Math.min(...ends) + this.margin); lines[line] < last; line++) {
      const high = lines[lowerBound(lines, lines[line] + length)];
      if (high <= last) places.push({ segment, low: lines[line], high });
    }
    const first = places.find((jumper) => this.isFree(jumper, shape));
    if (!first) return [];
    const second = places.findLast(
      (jumper) => jumper.low > first.high + 2 * this.length && this.isFree(jumper, shape),
    );
    return second ? [first, second] : [first];
  }

  /** Whether a jumper keeps the rules, and comes near no metal of its net but its own segment. */
  isFree(jumper: Jumper, own: number): boolean {
    const { inspector } = this;
    const { index } = inspector;
    const net = this.segments.net[jumper.segment];
    const [from, to] = [jumper.low, jumper.high].map((along) => this.pointOf(jumper.segment, along));
    const gap = spanning(...from, ...to, this.segments.width[jumper.segment] / 2);
    for (const [layer, box] of [...this.boxesOf(jumper), [this.level.layer, gap] as const]) {
      const { x0, y0, x1, y1 } = grown(box, inspector.clearances[layer].spacing - 1);
      if (index.find(layer, x0, y0, x1, y1).some((shape) => shape !== own && index.net[shape] === net))
        return false;
    }
    const shapes = this.draw(jumper);
    const clashes: Clash[] = [];
    for (const shape of shapes) inspector.inspect(shape, clashes);
    for (const shape of shapes) index.remove(shape);
    return clashes.length === 0;
  }

  /** Adds a jumper's vias and bridge to the index. */
  draw(jumper: Jumper): number[] {
    const net = this.segments.net[jumper.segment];
    const { index } = this.inspector;
    return this.boxesOf(jumper).map(([layer, { x0, y0, x1, y1 }]) => {
      const shape = index.add(layer, x0, y0, x1, y1, net, ShapeKind.Wire);
      index.spacing[shape] = this.ruled(net, layer).spacing ?? 0;
      return shape;
    });
  }

  bridgeWidth(segment: number): number {
    return this.ruled(this.segments.net[segment], this.above.layer).width ?? this.above.width;
  }

  private boxesOf({ segment, low, high }: Jumper): (readonly [layer: number, box: Rect])[] {
    const { via, above } = this;
    const from = this.pointOf(segment, low);
    const to = this.pointOf(segment, high);
    const pads = [from, to].flatMap((point) => [
      [via.below, moved(via.belowBox, ...point)] as const,
      [via.cut, moved(via.cutBox, ...point)] as const,
      [via.above, moved(via.aboveBox, ...point)] as const,
    ]);
    return [[above.layer, spanning(...from, ...to, this.bridgeWidth(segment) / 2)], ...pads];
  }
}

import { clamp, coreRect, firstIndex, freeSegments, obstacleRects } from '@cellwright/design';
import type { Design, Placement, Rect, Segment } from '@cellwright/design';

/** 0 for x, 1 for y. */
export type Axis = 0 | 1;

export function spanOf(rect: Rect, axis: Axis): [low: number, high: number] {
  return axis === 0 ? [rect.x0, rect.x1] : [rect.y0, rect.y1];
}

export function middleOf(rect: Rect, axis: Axis): number {
  return axis === 0 ? (rect.x0 + rect.x1) / 2 : (rect.y0 + rect.y1) / 2;
}

export function longerAxis(rect: Rect): Axis {
  return rect.x1 - rect.x0 > rect.y1 - rect.y0 ? 0 : 1;
}

/** The parts of the box before and after a coordinate on the axis. */
export function splitRect({ x0, y0, x1, y1 }: Rect, axis: Axis, at: number): [Rect, Rect] {
  const before = axis === 0 ? { x0, y0, x1: at, y1 } : { x0, y0, x1, y1: at };
  const after = axis === 0 ? { x0: at, y0, x1, y1 } : { x0, y0: at, x1, y1 };
  return [before, after];
}

/**
 * The free row area in any box, for placers that divide the core. Rows at one y make a band, which reaches halfway
 * to its neighbours, so that a gap between rows is no hole. Soft blockages count as taken.
 */
export class RowSupply {
  readonly core: Rect;
  /** Band b lies between `edges[b]` and `edges[b + 1]`. */
  private readonly edges: number[] = [];
  private readonly bandStart: number[] = [];
  private readonly segments: readonly Segment[];
  private readonly areaBefore: Float64Array;

  constructor(design: Design, placement: Placement, keepOut: readonly Rect[] = []) {
    const soft = design.blockages.filter(({ kind }) => kind === 'soft');
    this.core = coreRect(design);
    this.segments = freeSegments(design, [...obstacleRects(design, placement), ...soft, ...keepOut]);
    this.areaBefore = new Float64Array(this.segments.length + 1);
    this.segments.forEach(({ x0, y0, x1, y1 }, at) => {
      this.areaBefore[at + 1] = this.areaBefore[at] + (x1 - x0) * (y1 - y0);
      const below: Segment | undefined = this.segments[at - 1];
      if (below?.y0 === y0) return;
      this.edges.push(below ? (Math.min(below.y1, y0) + y0) / 2 : y0);
      this.bandStart.push(at);
    });
    this.edges.push(this.segments.at(-1)?.y1 ?? this.core.y0);
    this.bandStart.push(this.segments.length);
  }

  area({ x0, y0, x1, y1 }: Rect): number {
    const { edges } = this;
    const bands = edges.length - 1;
    let area = 0;
    for (let band = firstIndex(bands, (at) => edges[at + 1] > y0); band < bands && edges[band] < y1; band++) {
      const covered = Math.min(y1, edges[band + 1]) - Math.max(y0, edges[band]);
      area += ((this.upTo(band, x1) - this.upTo(band, x0)) * covered) / (edges[band + 1] - edges[band]);
    }
    return area;
  }

  /** The coordinate on the axis that has the given share of the box's free area before it. */
  cutAt(rect: Rect, axis: Axis, share: number): number {
    const total = this.area(rect);
    let [low, high] = spanOf(rect, axis);
    let at = low + share * (high - low);
    for (let step = 0; step < 30; step++) {
      const surplus = this.area(splitRect(rect, axis, at)[0]) - share * total;
      if (Math.abs(surplus) <= 1e-5 * total) break;
      if (surplus > 0) high = at;
      else low = at;
      at = (low + high) / 2;
    }
    return at;
  }

  /** The boundary between two rows that is nearest to `y` and strictly inside the box, if there is one. */
  rowEdgeNear({ y0, y1 }: Rect, y: number): number | undefined {
    const { edges } = this;
    const above = firstIndex(edges.length - 1, (at) => edges[at] >= y);
    return [above - 1, above, above + 1, above - 2]
      .filter((at) => at > 0 && at < edges.length - 1 && edges[at] > y0 && edges[at] < y1)
      .map((at) => edges[at])
      .sort((a, b) => Math.abs(a - y) - Math.abs(b - y))[0];
  }

  /** The box of whole rows round the middle of the core that has `area` free, or else the whole core. */
  middleHolding(area: number): Rect {
    const { core, edges } = this;
    if (!(area > 0 && area < this.area(core))) return core;
    const scaled = (wide: number, tall: number): Rect => {
      const [dx, dy] = [((1 - wide) * (core.x1 - core.x0)) / 2, ((1 - tall) * (core.y1 - core.y0)) / 2];
      const y0 = edges.findLast((edge) => edge <= core.y0 + dy) ?? edges[0];
      const y1 = edges.find((edge) => edge >= core.y1 - dy) ?? edges[edges.length - 1];
      return { x0: core.x0 + dx, y0, x1: core.x1 - dx, y1 };
    };
    const steps = 4096;
    const least = (rectOf: (scale: number) => Rect): number =>
      firstIndex(steps, (step) => this.area(rectOf(step / steps)) >= area) / steps;
    const tall = least((scale) => scaled(scale, scale));
    const wide = least((scale) => scaled(scale, tall));
    return scaled(wide, tall);
  }

  private upTo(band: number, x: number): number {
    const { segments, areaBefore } = this;
    let [first, end] = [this.bandStart[band], this.bandStart[band + 1]];
    while (end - first > 1) {
      const middle = (first + end) >> 1;
      if (segments[middle].x0 <= x) first = middle;
      else end = middle;
    }
    const { x0, y0, x1, y1 } = segments[first];
    return areaBefore[first] + (clamp(x, x0, x1) - x0) * (y1 - y0);
  }
}

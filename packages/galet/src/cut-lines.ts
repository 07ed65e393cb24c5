import { boundingRect, clamp, HUGE_NET_DEGREE, netDegree, spanOf } from '@cellwright/model';
import type { Axis, Design } from '@cellwright/model';
import type { Regions } from './regions.js';

/** Evenly spaced lines across one axis, and the nets that cross each. */
export class CutLines {
  /** By line. */
  readonly cuts: Float64Array;
  /** The price of the stretch from the first line's strip to the start of each. */
  private readonly upTo: Float64Array;
  private readonly low: number;
  private readonly pitch: number;

  constructor(
    private readonly design: Design,
    private readonly regions: Pick<Regions, 'tiling' | 'x' | 'y'>,
    private readonly axis: Axis,
  ) {
    const { rects, side } = regions.tiling;
    const [low, high] = spanOf(boundingRect(rects), axis);
    const lines = Math.max(1, Math.round((high - low) / side) - 1);
    // Each line stands for the strip between the middles of the regions on its two sides.
    this.pitch = (high - low) / (lines + 1) || 1;
    this.low = low + this.pitch / 2;
    this.cuts = new Float64Array(lines);
    this.upTo = new Float64Array(lines + 1);
  }

  /**
   * Counts the cuts anew. A line then costs by how much it is cut more than the mean, to the power `flattening`. At 1
   * that is the slope of the sum of the squared cuts, and at 0 the price of a stretch is its length.
   */
  renew(flattening: number): void {
    const { cuts, upTo } = this;
    const { nets, pins } = this.design;
    const at = this.axis === 0 ? this.regions.x : this.regions.y;
    cuts.fill(0);
    for (let net = 0; net < nets.count; net++) {
      if (netDegree(this.design, net) > HUGE_NET_DEGREE) continue;
      let first = Infinity;
      let last = -Infinity;
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
        const line = Math.round((at[pins.cell[pin]] - this.low) / this.pitch);
        if (line < first) first = line;
        if (line > last) last = line;
      }
      for (let line = Math.max(0, first); line < Math.min(cuts.length, last); line++) cuts[line]++;
    }
    const mean = cuts.reduce((sum, count) => sum + count) / cuts.length;
    cuts.forEach(
      (count, line) => (upTo[line + 1] = upTo[line] + this.pitch * ((count + 1) / (mean + 1)) ** flattening),
    );
  }

  /** What a net pays for the lines between two coordinates. */
  price(from: number, to: number): number {
    return this.priceUpTo(to) - this.priceUpTo(from);
  }

  private priceUpTo(coordinate: number): number {
    const { upTo } = this;
    const along = (coordinate - this.low) / this.pitch;
    const line = clamp(Math.floor(along), 0, upTo.length - 2);
    return upTo[line] + (along - line) * (upTo[line + 1] - upTo[line]);
  }
}

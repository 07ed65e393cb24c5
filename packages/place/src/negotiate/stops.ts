import type { BoxAxis } from './box-bins.js';

/** The most places that one box tries along an axis. */
export const MOST_STOPS = 24;

/** The places along one axis that a box tries, in rising order: where it is, and where it abuts a neighbour. */
export class Stops {
  count = 0;
  readonly at = new Float64Array(MOST_STOPS);
  /** What each place costs, overlap aside. */
  readonly price = new Float64Array(MOST_STOPS);
  /** After `meet`: the stops from `first` up to, not including, `end` reach into that box by `depth`. */
  readonly depth = new Float64Array(MOST_STOPS);
  first = 0;
  end = 0;
  private box = 0;
  private reach = 0;

  constructor(
    private readonly axis: BoxAxis,
    private readonly slack: number,
  ) {}

  begin(box: number, reach: number): void {
    this.box = box;
    this.reach = reach;
    this.at[0] = this.axis.at[box];
    this.count = 1;
  }

  /** Adds the nearest place on the box's grid at or after `wanted` (`way` 1), or at or before it (-1). */
  add(wanted: number, way: number): void {
    const { box, at, slack } = this;
    const { low, high, step } = this.axis;
    let place = wanted;
    if (step[box] > 0) {
      const steps = (wanted - way * slack - low[box]) / step[box];
      place = low[box] + step[box] * (way > 0 ? Math.ceil(steps) : Math.floor(steps));
    }
    place = Math.max(low[box], Math.min(high[box], place));
    if (this.count === MOST_STOPS || Math.abs(place - this.axis.at[box]) > this.reach) return;
    let slot = this.count;
    while (slot > 0 && at[slot - 1] > place + slack) slot--;
    if (slot > 0 && at[slot - 1] >= place - slack) return;
    for (let later = this.count++; later > slot; later--) at[later] = at[later - 1];
    at[slot] = place;
  }

  addBeside(other: number): void {
    const { at, size } = this.axis;
    this.add(at[other] - size[this.box], -1);
    this.add(at[other] + size[other], 1);
  }

  /** Measures how far the box reaches into another from each stop. Touching at all counts as `toll` more. */
  meet(other: number, toll: number): void {
    const { at, count, slack } = this;
    const size = this.axis.size[this.box];
    const from = this.axis.at[other];
    const to = from + this.axis.size[other];
    let stop = 0;
    while (stop < count && at[stop] + size <= from + slack) stop++;
    this.first = stop;
    for (; stop < count && at[stop] < to - slack; stop++) {
      // The way out, and not the shared length, so that a small box inside a large one feels its edge.
      this.depth[stop] = Math.min(at[stop] + size - from, to - at[stop]) + toll;
    }
    this.end = stop;
  }
}

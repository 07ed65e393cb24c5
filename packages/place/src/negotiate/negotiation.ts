import { BoxBins } from './box-bins.js';
import type { BoxAxes } from './box-bins.js';
import { MOST_STOPS, Stops } from './stops.js';

/** What draws each box to its place. Prices are lengths, and the two axes add up. */
export interface Attraction {
  /** Fills in the price of each stop of the box. */
  price(box: number, stops: readonly [Stops, Stops]): void;
  moved(box: number): void;
}

export interface Crowd {
  /** The boxes that move come first; the rest are obstacles. */
  readonly axes: BoxAxes;
  readonly movable: number;
  /** Lengths below this are rounding errors. */
  readonly slack: number;
  /** For boxes on no grid that may change their shape: another width and height, chosen by `draw` in [0, 1). */
  reshape?(box: number, draw: number): readonly [width: number, height: number] | undefined;
}

/**
 * The price of overlap, against that of wire, and how it goes from round to round. It begins gently, which keeps
 * the wires short, and turns harsh for the overlaps that outlast that.
 */
const FIRST_PENALTY = 0.7;
const GENTLE = { rounds: 400, growth: 1.005, most: 2, grudge: 1.2, fading: 0.98 };
const HARSH = { growth: 1.02, most: 30, grudge: 1.3, fading: 0.95 };
const MAX_GRUDGE = 1e12;
/** Overlap with an obstacle costs this many times more, as the obstacle will never give way. */
const OBSTACLE = 4;
/** In sides of a typical box: what the slightest overlap counts as, and how far a box looks. */
const TOLL = 0.1;
const REACH = 1.5;
/** The reach grows by this share for each tenfold rise of a grudge. */
const REACH_PER_DECADE = 0.5;

/**
 * Parts overlapping boxes by negotiation, as PathFinder parts wires. In each round, every box that overlaps
 * another moves to the cheapest place nearby. Overlap is allowed at a price, which rises for a pair for as long
 * as it lasts, so a box with no room comes to push a third aside, and overlaps wander until they meet a hole.
 */
export class Negotiation {
  /** The boxes that overlap another. */
  crowded: number[] = [];
  /** How many neighbours have been looked at: a measure of effort that needs no clock. */
  work = 0;
  rounds = 0;
  /** The side of a typical box. */
  readonly unit: number;
  private temper = HARSH;
  private penalty = FIRST_PENALTY;
  private readonly bins: BoxBins;
  private readonly stops: readonly [Stops, Stops];
  /** By box: the boxes that it has overlapped, each with the factor on that overlap's price. */
  private readonly grudges: (Map<number, number> | undefined)[];
  private readonly overlapPrice = new Float64Array(MOST_STOPS * MOST_STOPS);
  private noise = 1;

  constructor(
    private readonly boxes: Crowd,
    private readonly attraction: Attraction,
  ) {
    const { axes, movable, slack } = boxes;
    const [x, y] = axes;
    const areas = x.size.slice(0, movable).map((width, box) => width * y.size[box]);
    this.unit = Math.sqrt(areas.sort()[movable >> 1]) || slack;
    this.bins = new BoxBins(axes, 2 * this.unit);
    this.stops = [new Stops(x, slack), new Stops(y, slack)];
    this.grudges = new Array<undefined>(movable).fill(undefined);
    this.begin([...areas.keys()]);
  }

  /** Starts afresh, with those of the `suspects` that overlap another box. `harsh` is for a quick settlement. */
  begin(suspects: readonly number[], harsh = false): void {
    this.rounds = 0;
    this.temper = harsh ? HARSH : GENTLE;
    this.penalty = harsh ? GENTLE.most : FIRST_PENALTY;
    this.crowded = suspects.filter((box) => this.bins.gather(box, -this.boxes.slack) > 0);
  }

  /** Moves a box, whatever is there. Returns the movable boxes that it now overlaps. */
  put(box: number, x: number, y: number): number[] {
    this.shift(box, x, y);
    this.grudges[box] = undefined;
    const met = this.bins.gather(box, -this.boxes.slack);
    return [...this.bins.found.subarray(0, met)].filter((other) => other < this.boxes.movable);
  }

  round(): void {
    const suspects = new Set<number>();
    const order = this.crowded;
    for (let left = order.length; left > 0; left--) {
      const drawn = Math.floor(this.draw() * left);
      const box = order[drawn];
      order[drawn] = order[left - 1];
      this.move(box);
      const met = this.bins.gather(box, -this.boxes.slack);
      if (met > 0) suspects.add(box);
      for (let at = 0; at < met; at++) suspects.add(this.bins.found[at]);
    }
    this.crowded = [...suspects].filter((box) => box < this.boxes.movable && this.blame(box));
    this.penalty = Math.min(this.temper.most, this.penalty * this.temper.growth);
    if (++this.rounds === GENTLE.rounds) this.temper = HARSH;
  }

  /** Raises the box's grudges against those that it overlaps, and lets the rest fade. Returns whether there is one. */
  private blame(box: number): boolean {
    const met = this.bins.gather(box, -this.boxes.slack);
    if (met === 0) return false;
    const grudges = (this.grudges[box] ??= new Map<number, number>());
    for (const [other, factor] of grudges) {
      if (factor * this.temper.fading > 1) grudges.set(other, factor * this.temper.fading);
      else grudges.delete(other);
    }
    for (const other of this.bins.found.subarray(0, met)) {
      grudges.set(other, Math.min(MAX_GRUDGE, (grudges.get(other) ?? 1) * this.temper.grudge));
    }
    return true;
  }

  private move(box: number): void {
    const [x, y] = this.boxes.axes;
    const here = this.cheapestPlace(box);
    const shape = this.boxes.reshape?.(box, this.draw());
    if (shape) {
      const before = [x.size[box], y.size[box]];
      this.resize(box, shape);
      const there = this.cheapestPlace(box);
      if (there.price < here.price) return this.shift(box, there.x, there.y);
      this.resize(box, before);
    }
    this.shift(box, here.x, here.y);
  }

  /** Gives the box a new size round the same centre, as far as its bounds allow. */
  private resize(box: number, sizes: readonly number[]): void {
    this.bins.remove(box);
    this.boxes.axes.forEach(({ at, size, low, high }, along) => {
      const growth = sizes[along] - size[box];
      size[box] = sizes[along];
      high[box] -= growth;
      at[box] = Math.max(low[box], Math.min(high[box], at[box] - growth / 2));
    });
    this.bins.add(box);
    this.attraction.moved(box);
  }

  private cheapestPlace(box: number): { x: number; y: number; price: number } {
    const { bins, stops, overlapPrice, unit } = this;
    const [x, y] = this.boxes.axes;
    const [alongX, alongY] = stops;
    const grudges = this.grudges[box];
    let worst = 1;
    for (const factor of grudges?.values() ?? []) worst = Math.max(worst, factor);
    const reach =
      Math.max(REACH * unit, x.step[box], y.step[box]) * (1 + Math.log10(worst) * REACH_PER_DECADE) +
      this.boxes.slack;
    const near = bins.gather(box, reach);
    this.work += near + 1;
    this.findStops(box, reach, near);
    this.attraction.price(box, stops);

    overlapPrice.fill(0, 0, MOST_STOPS * alongY.count);
    for (let at = 0; at < near; at++) {
      const other = bins.found[at];
      const factor = (grudges?.get(other) ?? 1) * (other < this.boxes.movable ? 1 : OBSTACLE);
      const weight = (this.penalty * factor) / unit;
      alongX.meet(other, TOLL * unit);
      alongY.meet(other, TOLL * unit);
      for (let row = alongY.first; row < alongY.end; row++) {
        const tall = weight * alongY.depth[row];
        for (let column = alongX.first; column < alongX.end; column++) {
          overlapPrice[row * MOST_STOPS + column] += tall * alongX.depth[column];
        }
      }
    }

    let least = Infinity;
    let best = 0;
    for (let row = 0; row < alongY.count; row++) {
      for (let column = 0; column < alongX.count; column++) {
        const price = overlapPrice[row * MOST_STOPS + column] + alongX.price[column] + alongY.price[row];
        if (price >= least) continue;
        least = price;
        best = row * MOST_STOPS + column;
      }
    }
    return { x: alongX.at[best % MOST_STOPS], y: alongY.at[Math.floor(best / MOST_STOPS)], price: least };
  }

  private shift(box: number, x: number, y: number): void {
    const { axes } = this.boxes;
    if (x === axes[0].at[box] && y === axes[1].at[box]) return;
    this.bins.remove(box);
    axes[0].at[box] = x;
    axes[1].at[box] = y;
    this.bins.add(box);
    this.attraction.moved(box);
  }

  /** Where there are too many neighbours to abut them all, a different few have their turn each time. */
  private findStops(box: number, reach: number, near: number): void {
    const { found } = this.bins;
    const start = Math.floor(this.draw() * near);
    this.stops.forEach((stops, along) => {
      const here = this.boxes.axes[along].at[box];
      stops.begin(box, reach);
      stops.add(here - this.draw() * reach, 1);
      stops.add(here + this.draw() * reach, -1);
      for (let at = 0; at < near && stops.count < MOST_STOPS; at++)
        stops.addBeside(found[(start + at) % near]);
    });
  }

  /** Evenly spread numbers in [0, 1), the same in every run: a legalizer takes no seed. */
  private draw(): number {
    this.noise = (Math.imul(this.noise, 1664525) + 1013904223) >>> 0;
    return this.noise / 2 ** 32;
  }
}

import type { Timer } from '@cellwright/kernel';
import { clamp, HUGE_NET_DEGREE, netDegree } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { CutLines } from './cut-lines.js';
import type { Regions, Spot, Unit } from './regions.js';

/** The paper's β and γ, as the wire that is worth a mean cell of overflow and a squared nanosecond of slack. */
export interface Prices {
  readonly overflow: number;
  readonly slack: number;
}

export interface Weights {
  readonly sizeWeight: number;
  readonly timingWeight: number;
  readonly flattening: number;
}

export interface Move extends Spot {
  readonly gain: number;
  /** The part of the gain that comes from slack. */
  readonly timing: number;
}

/** The paper's ΔSl: only the negative part of a slack counts, and by its square. */
export function slackGain(before: number, after: number): number {
  return Math.min(0, before) ** 2 - Math.min(0, after) ** 2;
}

/** A net of a unit, with the box of its other cells. */
interface Pull {
  net: number;
  length: number;
  /** What the cut lines that it crosses cost. */
  price: number;
  x0: number;
  x1: number;
  y0: number;
  y1: number;
}

/** Predicts what a move gains, with pins at the centres of cells and slack linear in a net's length. */
export class Gains {
  prices: Prices = { overflow: 0, slack: 0 };
  /** By net, as of the last `retime`. */
  slacks: Float64Array;
  sensitivities: Float64Array;
  private readonly lines: readonly CutLines[];
  private readonly timedLength: Float64Array;
  private readonly cellMark: Int32Array;
  private readonly netMark: Int32Array;
  private mark = 0;

  constructor(
    private readonly design: Design,
    private readonly regions: Regions,
    private readonly timer: Timer,
  ) {
    this.lines = [new CutLines(design, regions, 0), new CutLines(design, regions, 1)];
    this.slacks = timer.netSlacks();
    this.sensitivities = timer.netSensitivities();
    this.timedLength = new Float64Array(design.nets.count).fill(NaN);
    this.cellMark = new Int32Array(design.cells.count);
    this.netMark = new Int32Array(design.nets.count);
  }

  retime(): void {
    this.slacks = this.timer.netSlacks();
    this.sensitivities = this.timer.netSensitivities();
    this.timedLength.fill(NaN);
  }

  /** The price of slack follows the worst slack, so that the last failures are pressed as hard as the first. */
  setPrices({ sizeWeight, timingWeight, flattening }: Weights): void {
    for (const lines of this.lines) lines.renew(flattening);
    const failing = this.sensitivities.filter((_, net) => this.slacks[net] < 0);
    const typical = failing.reduce((sum, delay) => sum + delay, 0) / failing.length;
    const slope = -2 * this.timer.summary().wns * typical;
    const slack = slope > 0 ? timingWeight / slope : this.prices.slack;
    this.prices = { overflow: sizeWeight * this.regions.tiling.side, slack };
  }

  /** The unit's `count` best moves, each to another region, the best first. If `roomy`, overflow is free. */
  bestMoves(unit: Unit, count: number, roomy = false): Move[] {
    const { regions, prices } = this;
    const pulls = this.pullsOn(unit);
    const wantedX = this.median(pulls, 'x0', 'x1', regions.x[unit[0]]);
    const wantedY = this.median(pulls, 'y0', 'y1', regions.y[unit[0]]);
    const area = regions.areaOf(unit);
    const relief = -regions.count(unit, -1);
    const moves: Move[] = [];
    for (const region of this.candidates(unit[0], wantedX, wantedY)) {
      if (regions.allowed[region] === 0) continue;
      const { x, y } = regions.pointIn(region, wantedX, wantedY);
      const crowding = regions.overflow(region, area) - regions.overflow(region);
      let gain = roomy ? 0 : prices.overflow * (relief - crowding);
      let timing = 0;
      for (const { net, length, price, x0, x1, y0, y1 } of pulls) {
        const left = Math.min(x0, x);
        const right = Math.max(x1, x);
        const bottom = Math.min(y0, y);
        const top = Math.max(y1, y);
        const next = right - left + (top - bottom);
        gain += this.design.nets.weight[net] * (price - this.priceOf(left, right, bottom, top));
        timing += prices.slack * slackGain(this.slackAt(net, length), this.slackAt(net, next));
      }
      moves.push({ region, x, y, gain: gain + timing, timing });
    }
    regions.count(unit, 1);
    return moves.sort((a, b) => b.gain - a.gain).slice(0, count);
  }

  /** The regions round the unit, round the place where its nets want it, and halfway there. */
  private candidates(cell: number, x: number, y: number): Set<number> {
    const { regions } = this;
    const { tiling } = regions;
    const halfway = tiling.at((x + regions.x[cell]) / 2, (y + regions.y[cell]) / 2);
    return new Set([halfway, ...tiling.around[regions.of[cell]], ...tiling.around[tiling.at(x, y)]]);
  }

  private priceOf(left: number, right: number, bottom: number, top: number): number {
    return this.lines[0].price(left, right) + this.lines[1].price(bottom, top);
  }

  private slackAt(net: number, length: number): number {
    return this.slacks[net] - this.sensitivities[net] * (length - this.timedLength[net]);
  }

  /** Where on an axis the nets cost least, each weighed by its present slope; of such places, the nearest to `now`. */
  private median(pulls: readonly Pull[], low: 'x0' | 'y0', high: 'x1' | 'y1', now: number): number {
    const edges: { at: number; slope: number }[] = [];
    let half = 0;
    for (const pull of pulls) {
      const { net, length } = pull;
      if (pull[low] > pull[high]) continue;
      const late = Math.max(0, -this.slackAt(net, length));
      const slope = this.design.nets.weight[net] + 2 * this.prices.slack * late * this.sensitivities[net];
      edges.push({ at: pull[low], slope }, { at: pull[high], slope });
      half += slope;
    }
    edges.sort((a, b) => a.at - b.at);
    const first = edges.findIndex(({ slope }) => (half -= slope) <= 1e-9);
    if (first < 0) return now;
    return clamp(now, edges[first].at, (edges[half < -1e-9 ? first : first + 1] ?? edges[first]).at);
  }

  private pullsOn(unit: Unit): Pull[] {
    const { cells, pins } = this.design;
    const mark = ++this.mark;
    const pulls: Pull[] = [];
    for (const cell of unit) this.cellMark[cell] = mark;
    for (const cell of unit) {
      for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
        const net = pins.net[cells.pins[at]];
        if (this.netMark[net] === mark || netDegree(this.design, net) > HUGE_NET_DEGREE) continue;
        this.netMark[net] = mark;
        pulls.push(this.pullOf(net));
      }
    }
    return pulls;
  }

  /** A net inside the unit gets an inverted box, which gives it no length wherever the unit goes. */
  private pullOf(net: number): Pull {
    const { nets, pins } = this.design;
    const pull = { net, length: 0, price: 0, x0: Infinity, x1: -Infinity, y0: Infinity, y1: -Infinity };
    let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const x = this.regions.x[pins.cell[pin]];
      const y = this.regions.y[pins.cell[pin]];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
      if (this.cellMark[pins.cell[pin]] === this.mark) continue;
      if (x < pull.x0) pull.x0 = x;
      if (x > pull.x1) pull.x1 = x;
      if (y < pull.y0) pull.y0 = y;
      if (y > pull.y1) pull.y1 = y;
    }
    pull.length = right - left + (top - bottom);
    pull.price = this.priceOf(left, right, bottom, top);
    // A net is looked at before a chain moves one of its cells, so its first length is about the one that was timed.
    if (Number.isNaN(this.timedLength[net])) this.timedLength[net] = pull.length;
    return pull;
  }
}

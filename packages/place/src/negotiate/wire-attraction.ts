import { netDegree, pinX, pinY } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import type { BoxAxes } from './box-bins.js';
import type { Attraction } from './negotiation.js';
import type { Stops } from './stops.js';

/** A larger net is hardly lengthened by a short move of one cell. */
const MAX_DEGREE = 32;
/** What a cell's distance from where it began costs, against the same length of wire. */
const ANCHOR = 0.3;

/** Prices a place by the length of the cell's nets, and by how far it is from where the cell began. */
export class WireAttraction implements Attraction {
  /** By axis, then by pin: where it is. */
  private readonly pinAt: Float64Array[];
  /** By axis, then by box: where it began, and where its pins were last put. */
  private readonly home: Float64Array[];
  private readonly last: Float64Array[];
  private readonly meanWeight: number;

  /** Box b stands for `cells[b]`, and is at `home` when that cell is where `placement` has it. */
  constructor(
    private readonly design: Design,
    placement: Placement,
    private readonly cells: Int32Array,
    private readonly axes: BoxAxes,
    home: readonly Float64Array[],
  ) {
    this.pinAt = [pinX, pinY].map((at) => design.pins.dx.map((_, pin) => at(design, placement, pin)));
    this.home = home.map((at) => at.slice());
    this.last = home.map((at) => at.slice());
    this.meanWeight = design.nets.weight.reduce((sum, weight) => sum + weight, 0) / design.nets.count || 1;
    cells.forEach((_, box) => this.moved(box));
  }

  /** Makes the box's present place the one that it is drawn back to. */
  settle(box: number): void {
    for (let along = 0; along < 2; along++) this.home[along][box] = this.axes[along].at[box];
  }

  price(box: number, stops: readonly [Stops, Stops]): void {
    this.priceAlong(0, box, stops[0]);
    this.priceAlong(1, box, stops[1]);
  }

  moved(box: number): void {
    const { pinStart, pins } = this.design.cells;
    const cell = this.cells[box];
    for (let along = 0; along < 2; along++) {
      const shift = this.axes[along].at[box] - this.last[along][box];
      this.last[along][box] = this.axes[along].at[box];
      for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++) this.pinAt[along][pins[at]] += shift;
    }
  }

  private priceAlong(along: number, box: number, { at, price, count }: Stops): void {
    const { cells, nets, pins } = this.design;
    const cell = this.cells[box];
    const pinAt = this.pinAt[along];
    for (let stop = 0; stop < count; stop++)
      price[stop] = ANCHOR * Math.abs(at[stop] - this.home[along][box]);
    for (let slot = cells.pinStart[cell]; slot < cells.pinStart[cell + 1]; slot++) {
      const own = cells.pins[slot];
      const net = pins.net[own];
      if (netDegree(this.design, net) > MAX_DEGREE) continue;
      let low = Infinity;
      let high = -Infinity;
      for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
        if (pins.cell[pin] === cell) continue;
        if (pinAt[pin] < low) low = pinAt[pin];
        if (pinAt[pin] > high) high = pinAt[pin];
      }
      if (low > high) continue;
      const offset = pinAt[own] - this.last[along][box];
      const weight = nets.weight[net] / this.meanWeight;
      for (let stop = 0; stop < count; stop++) {
        price[stop] += weight * Math.max(0, low - offset - at[stop], at[stop] + offset - high);
      }
    }
  }
}

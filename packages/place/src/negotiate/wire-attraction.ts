import { netDegree, orientedY, pinX, pinY } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import type { Attraction } from './negotiation.js';
import type { RowBoxes } from './row-boxes.js';
import { MOST_STOPS } from './stops.js';
import type { Stops } from './stops.js';

/** A larger net is hardly lengthened by a short move of one cell. */
const MAX_DEGREE = 32;
/** What a cell's distance from where it began costs, against the same length of wire. */
const ANCHOR = 0.3;
/** Cells with more pins than this on average would pull harder than overlap pushes, so their nets count less. */
const USUAL_PINS = 3;

/** Prices a place by the length of the cell's nets, and by how far it is from where the cell began. */
export class WireAttraction implements Attraction {
  /** By axis, then by pin: where it is, and how far that is from its box's corner in the given placement. */
  private readonly pinAt: Float64Array[];
  private readonly offset: Float64Array[];
  /** By pin: how far up it goes when its cell is turned over. */
  private readonly rise: Float64Array;
  /** By axis, then by box: the place that it is drawn back to. */
  private readonly home: Float64Array[];
  private readonly turned = new Uint8Array(MOST_STOPS);
  /** The weight of a net that counts as 1. */
  private readonly unitWeight: number;

  /** Box b stands for `cells[b]`. */
  constructor(
    private readonly design: Design,
    placement: Placement,
    private readonly cells: Int32Array,
    private readonly boxes: RowBoxes,
  ) {
    const { pins, nets } = design;
    this.pinAt = [pinX, pinY].map((at) => pins.dx.map((_, pin) => at(design, placement, pin)));
    this.offset = this.pinAt.map((at) => at.slice());
    this.rise = pins.dy.map(
      (dy, pin) => -2 * orientedY(placement.orientation[pins.cell[pin]], pins.dx[pin], dy),
    );
    this.home = boxes.home.map((at) => at.slice());
    const { pinStart } = design.cells;
    const meanPins = cells.reduce((sum, cell) => sum + pinStart[cell + 1] - pinStart[cell], 0) / cells.length;
    const meanWeight = nets.weight.reduce((sum, weight) => sum + weight, 0) / nets.count || 1;
    this.unitWeight = meanWeight * Math.max(1, meanPins / USUAL_PINS);
    cells.forEach((cell, box) => {
      for (const pin of design.cells.pins.subarray(
        design.cells.pinStart[cell],
        design.cells.pinStart[cell + 1],
      )) {
        this.offset.forEach((offset, along) => (offset[pin] -= this.home[along][box]));
      }
      this.moved(box);
    });
  }

  /** Makes the box's present place the one that it is drawn back to. */
  settle(box: number): void {
    for (let along = 0; along < 2; along++) this.home[along][box] = this.boxes.axes[along].at[box];
  }

  price(box: number, stops: readonly [Stops, Stops]): void {
    this.priceAlong(0, box, stops[0]);
    this.priceAlong(1, box, stops[1]);
  }

  moved(box: number): void {
    const { pinStart, pins } = this.design.cells;
    const cell = this.cells[box];
    const x = this.boxes.axes[0].at[box];
    const y = this.boxes.axes[1].at[box];
    const turned = this.boxes.turnsOver(box, y);
    for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++) {
      const pin = pins[at];
      this.pinAt[0][pin] = x + this.offset[0][pin];
      this.pinAt[1][pin] = y + this.offset[1][pin] + (turned ? this.rise[pin] : 0);
    }
  }

  private priceAlong(along: number, box: number, { at, price, count }: Stops): void {
    const { cells, nets, pins } = this.design;
    const cell = this.cells[box];
    const pinAt = this.pinAt[along];
    for (let stop = 0; stop < count; stop++) {
      price[stop] = ANCHOR * Math.abs(at[stop] - this.home[along][box]);
      this.turned[stop] = Number(along === 1 && this.boxes.turnsOver(box, at[stop]));
    }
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
      const weight = nets.weight[net] / this.unitWeight;
      for (let stop = 0; stop < count; stop++) {
        const place = at[stop] + this.offset[along][own] + this.turned[stop] * this.rise[own];
        price[stop] += weight * Math.max(0, low - place, place - high);
      }
    }
  }
}

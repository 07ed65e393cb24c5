import { pinX, pinY } from '@cellwright/model';
import type { Attraction, BoxAxes, Design, Placement, Stops } from '@cellwright/model';

/** A larger net is hardly lengthened by a short move of one block. */
const MAX_DEGREE = 32;
/** The nets of an average block together weigh this much against the price of overlap. */
const PULL = 3;

/** Prices a block's place by the length of its nets, with its pins at its centre, which no new shape moves. */
export class CentreWires implements Attraction {
  /** By axis, then by pin: where it is. */
  private readonly pinAt: Float64Array[];
  private readonly scale: number;

  constructor(
    private readonly design: Design,
    placement: Placement,
    private readonly cells: Int32Array,
    private readonly axes: BoxAxes,
  ) {
    const { pins, nets } = design;
    this.pinAt = [pinX, pinY].map((at) => pins.dx.map((_, pin) => at(design, placement, pin)));
    this.scale = (PULL * cells.length) / pins.net.reduce((sum, net) => sum + nets.weight[net], 0) || 0;
    cells.forEach((_, box) => this.moved(box));
  }

  moved(box: number): void {
    const { pinStart, pins } = this.design.cells;
    const cell = this.cells[box];
    this.axes.forEach(({ at, size }, along) => {
      for (let slot = pinStart[cell]; slot < pinStart[cell + 1]; slot++)
        this.pinAt[along][pins[slot]] = at[box] + size[box] / 2;
    });
  }

  price(box: number, stops: readonly [Stops, Stops]): void {
    const { cells, nets, pins } = this.design;
    const cell = this.cells[box];
    stops.forEach(({ at, price, count }, along) => {
      const pinAt = this.pinAt[along];
      const half = this.axes[along].size[box] / 2;
      price.fill(0);
      for (let slot = cells.pinStart[cell]; slot < cells.pinStart[cell + 1]; slot++) {
        const net = pins.net[cells.pins[slot]];
        if (nets.pinStart[net + 1] - nets.pinStart[net] > MAX_DEGREE) continue;
        let low = Infinity;
        let high = -Infinity;
        for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
          if (pins.cell[pin] === cell) continue;
          if (pinAt[pin] < low) low = pinAt[pin];
          if (pinAt[pin] > high) high = pinAt[pin];
        }
        for (let stop = 0; stop < count && low <= high; stop++) {
          price[stop] +=
            this.scale * nets.weight[net] * Math.max(0, low - at[stop] - half, at[stop] + half - high);
        }
      }
    });
  }
}

import type { Design } from './design.js';
import { PinDirection } from './library.js';
import { pinX, pinY } from './placement.js';
import type { Placement } from './placement.js';

/** Gathers a net's pins as the points that a wirelength model or a tree builder takes. */
export class NetPoints {
  readonly x: Float64Array;
  readonly y: Float64Array;

  constructor(private readonly design: Design) {
    const { pinStart } = design.nets;
    const most = pinStart.reduce(
      (most, end, net) => (net > 0 ? Math.max(most, end - pinStart[net - 1]) : 0),
      0,
    );
    this.x = new Float64Array(most);
    this.y = new Float64Array(most);
  }

  /** Fills `x` and `y` with the placed pins, and returns their number. A driver, if there is one, comes first. */
  gather(placement: Placement, net: number): number {
    const { design, x, y } = this;
    let count = 0;
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      const atX = pinX(design, placement, pin);
      const atY = pinY(design, placement, pin);
      if (!Number.isFinite(atX + atY)) continue;
      const slot = design.pins.direction[pin] === PinDirection.Output ? 0 : count;
      x[count] = x[slot];
      y[count++] = y[slot];
      x[slot] = atX;
      y[slot] = atY;
    }
    return count;
  }
}

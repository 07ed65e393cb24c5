import { copyPlacement, NetBoxes, netHpwl } from '@cellwright/model';
import type { Design, NetLimits, Placement } from '@cellwright/model';

import type { BinnedCells } from './binned-cells.js';
import { DOWN } from './grid.js';
import type { RippleHooks } from './ripple.js';

/** How many times its weight a net counts that begins past its limit. */
const PAST_LIMIT = 6;

/** The design with more weight on the nets that are past their limits. */
export function weightedByLimits(
  design: Design,
  placement: Placement,
  limits: NetLimits,
  factor = PAST_LIMIT,
): Design {
  const weight = design.nets.weight.map((usual, net) =>
    netHpwl(design, placement, net) > limits[net] ? factor * usual : usual,
  );
  return { ...design, nets: { ...design.nets, weight } };
}

type Place = readonly [x: number, y: number];

/**
 * Where the cells really are, while ripples move them from bin to bin. A move may not take a net past its limit, nor
 * lengthen one that is past it already; shortening such a net gains more than shortening another.
 */
export class Positions implements RippleHooks {
  readonly placement: Placement;
  /** Only if there are limits. */
  readonly allows?: RippleHooks['allows'];
  private readonly boxes: NetBoxes;
  /** By `4 * cell + direction`: the gain of a step, and the clock of `boxes` when it was found. */
  private readonly gains: Float64Array;
  private readonly foundAt: Int32Array;

  constructor(
    private readonly design: Design,
    start: Placement,
    private readonly cells: BinnedCells,
    private readonly limits?: NetLimits,
  ) {
    this.placement = copyPlacement(start);
    this.boxes = new NetBoxes(limits ? weightedByLimits(design, start, limits) : design, start);
    if (limits) this.allows = (cell, direction) => this.keepsLimits(cell, this.afterStep(cell, direction));
    this.gains = new Float64Array(4 * design.cells.count);
    this.foundAt = new Int32Array(4 * design.cells.count);
  }

  readonly gainOf = (cell: number, direction: number): number => {
    const { boxes } = this;
    const at = 4 * cell + direction;
    if (this.foundAt[at] < boxes.disturbed[cell]) {
      boxes.propose(cell, ...this.afterStep(cell, direction), this.placement.orientation[cell]);
      this.gains[at] = -boxes.change();
      this.foundAt[at] = boxes.clock;
      boxes.discard();
    }
    return this.gains[at];
  };

  readonly onStep = (cell: number, direction: number): void =>
    this.move(cell, this.afterStep(cell, direction));

  /** What the wires gain if the two cells trade centres. */
  swapGain(a: number, b: number): number {
    const { boxes, placement } = this;
    boxes.propose(a, ...this.inPlaceOf(a, b), placement.orientation[a]);
    boxes.propose(b, ...this.inPlaceOf(b, a), placement.orientation[b]);
    const gain = -boxes.change();
    boxes.discard();
    return gain;
  }

  /** The second cell is judged once the first has moved, so that a net on both is judged as it ends. */
  allowsSwap(a: number, b: number): boolean {
    const home = this.placeOf(a);
    const forA = this.inPlaceOf(a, b);
    const forB = this.inPlaceOf(b, a);
    if (!this.limits) return true;
    if (!this.keepsLimits(a, forA)) return false;
    this.move(a, forA);
    const allowed = this.keepsLimits(b, forB);
    this.move(a, home);
    return allowed;
  }

  swap(a: number, b: number): void {
    const forB = this.inPlaceOf(b, a);
    this.move(a, this.inPlaceOf(a, b));
    this.move(b, forB);
  }

  /** Puts each cell in the row of its bin, if the limits allow. */
  snapToRows(): void {
    const { grid, spot } = this.cells;
    for (const cell of grid.cells) {
      const [x] = this.placeOf(cell);
      const place: Place = [x, grid.centres[1][spot[2 * cell + 1]] - this.design.cells.height[cell] / 2];
      if (this.keepsLimits(cell, place)) this.move(cell, place);
    }
  }

  /** A cell goes to the next row, or just into the next column. */
  private afterStep(cell: number, direction: number): Place {
    const { grid, spot } = this.cells;
    const { width, height } = this.design.cells;
    const [x, y] = this.placeOf(cell);
    const sign = direction & 1 ? 1 : -1;
    const centre = grid.centres[direction >> 1][spot[2 * cell + (direction >> 1)] + sign];
    if (direction >= DOWN) return [x, centre - height[cell] / 2];
    return [centre - (sign * Math.max(0, grid.binWidth - width[cell]) + width[cell]) / 2, y];
  }

  private keepsLimits(cell: number, place: Place): boolean {
    const { design, placement, limits } = this;
    const { box } = this.boxes;
    const old = this.placeOf(cell);
    const distance = Math.abs(place[0] - old[0]) + Math.abs(place[1] - old[1]);
    for (let at = design.cells.pinStart[cell]; limits && at < design.cells.pinStart[cell + 1]; at++) {
      const net = design.pins.net[design.cells.pins[at]];
      const atMost = box[4 * net + 1] - box[4 * net] + (box[4 * net + 3] - box[4 * net + 2]) + distance;
      if (atMost <= limits[net]) continue;
      this.put(cell, place);
      const length = netHpwl(design, placement, net);
      this.put(cell, old);
      if (length > limits[net] && length > netHpwl(design, placement, net)) return false;
    }
    return true;
  }

  private move(cell: number, place: Place): void {
    this.put(cell, place);
    this.boxes.propose(cell, ...place, this.placement.orientation[cell]);
    this.boxes.commit();
  }

  private inPlaceOf(cell: number, other: number): Place {
    const { width } = this.design.cells;
    const [x, y] = this.placeOf(other);
    return [x + (width[other] - width[cell]) / 2, y];
  }

  private placeOf(cell: number): Place {
    const { x, y } = this.placement;
    return [x[cell], y[cell]];
  }

  private put(cell: number, place: Place): void {
    const { x, y } = this.placement;
    [x[cell], y[cell]] = place;
  }
}

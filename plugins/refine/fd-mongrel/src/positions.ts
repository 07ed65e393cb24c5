import { DOWN } from '@cellwright/bins';
import type { BinnedCells, RippleHooks } from '@cellwright/bins';
import { copyPlacement, NetBoxes, netHpwl } from '@cellwright/model';
import type { Design, NetLimits, Placement } from '@cellwright/model';

type Place = readonly [x: number, y: number];

/**
 * Where the cells really are, while ripples move them from bin to bin. A move may not take a net past its limit, nor
 * lengthen one that is past it already.
 */
export class Positions implements RippleHooks {
  readonly placement: Placement;
  private readonly boxes: NetBoxes;
  /** By `4 * cell + direction`: the gain of a step, and the clock of `boxes` when it was found. */
  private readonly gains: Float64Array;
  private readonly foundAt: Int32Array;

  constructor(
    private readonly design: Design,
    start: Placement,
    private readonly cells: BinnedCells,
    private readonly limits: NetLimits | undefined,
  ) {
    this.placement = copyPlacement(start);
    this.boxes = new NetBoxes(design, start);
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

  readonly allows = (cell: number, direction: number): boolean =>
    !this.limits || this.keepsLimits(cell, this.afterStep(cell, direction));

  readonly onStep = (cell: number, direction: number): void =>
    this.move(cell, this.afterStep(cell, direction));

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
    const old = this.placeOf(cell);
    for (let at = design.cells.pinStart[cell]; limits && at < design.cells.pinStart[cell + 1]; at++) {
      const net = design.pins.net[design.cells.pins[at]];
      if (limits[net] === Infinity) continue;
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

  private placeOf(cell: number): Place {
    const { x, y } = this.placement;
    return [x[cell], y[cell]];
  }

  private put(cell: number, place: Place): void {
    const { x, y } = this.placement;
    [x[cell], y[cell]] = place;
  }
}

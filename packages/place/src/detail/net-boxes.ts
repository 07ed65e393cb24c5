import { copyPlacement, orientedX, orientedY, QUARTER_TURN } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';

/** A net with more pins than this is never scanned for a move: its box only grows, until `refresh`. */
export const HUGE_NET_DEGREE = 128;

/**
 * Weighted half-perimeter wirelength, kept up to date as cells move: `propose` new places for a few cells,
 * ask for the `change`, then `commit` or `discard`. Lengths are in design coordinates. Nothing allocates.
 *
 * `total` is exact after `refresh`, and always if no net is huge. Otherwise it is an upper bound, so moves
 * that lower it can never leave the true length above what it was at the last `refresh`.
 */
export class NetBoxes {
  total = 0;
  /** Counts the commits, from 1. */
  clock = 1;
  /** By cell: the `clock` just after it, or a cell that shares a net with it, last moved. Huge nets aside. */
  readonly disturbed: Int32Array;
  /** The committed places. */
  readonly placement: Placement;
  /** x and y of each pin in turn, proposals included. */
  readonly pinXY: Float64Array;
  /** Left, right, bottom and top of each net in turn, as committed. */
  readonly box: Float64Array;

  private readonly proposed: Placement;
  private readonly movedCells: Int32Array;
  private moved = 0;
  /** The nets of the proposal, their boxes in the same order, and each net's place among them or -1. */
  private readonly touchedNets: Int32Array;
  private readonly touchedBox: Float64Array;
  private readonly touchedAt: Int32Array;
  private touched = 0;
  /** In the same order: whether a pin left an edge of the box, which only a scan can then find again. */
  private readonly needsScan: Uint8Array;

  constructor(
    readonly design: Design,
    placement: Placement,
  ) {
    const { cells, nets, pins } = design;
    this.disturbed = new Int32Array(cells.count).fill(this.clock);
    this.placement = copyPlacement(placement);
    this.pinXY = new Float64Array(2 * pins.count);
    this.box = new Float64Array(4 * nets.count);
    this.proposed = copyPlacement(placement);
    this.movedCells = new Int32Array(cells.count);
    this.touchedNets = new Int32Array(nets.count);
    this.touchedBox = new Float64Array(4 * nets.count);
    this.touchedAt = new Int32Array(nets.count).fill(-1);
    this.needsScan = new Uint8Array(nets.count);
    for (let cell = 0; cell < cells.count; cell++) this.placePins(cell, this.placement);
    this.refresh();
  }

  isHuge(net: number): boolean {
    const { pinStart } = this.design.nets;
    return pinStart[net + 1] - pinStart[net] > HUGE_NET_DEGREE;
  }

  /** Measures every net afresh. Call it between proposals. */
  refresh(): void {
    const { count, weight } = this.design.nets;
    let total = 0;
    for (let net = 0; net < count; net++) {
      this.scan(net, this.box, 4 * net);
      total += weight[net] * halfPerimeter(this.box, 4 * net);
    }
    this.total = total;
  }

  /** Adds a cell's new lower-left corner and orientation to the proposal. Name a cell once at most. */
  propose(cell: number, x: number, y: number, orientation: number): void {
    const { pinStart, pins } = this.design.cells;
    const netOf = this.design.pins.net;
    const { box, pinXY, touchedAt, touchedBox } = this;
    this.movedCells[this.moved++] = cell;
    this.proposed.x[cell] = x;
    this.proposed.y[cell] = y;
    this.proposed.orientation[cell] = orientation;
    for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++) {
      const pin = pins[at];
      const net = netOf[pin];
      if (touchedAt[net] < 0) this.touch(net);
      const px = pinXY[2 * pin];
      const py = pinXY[2 * pin + 1];
      const onEdge =
        px === box[4 * net] || px === box[4 * net + 1] || py === box[4 * net + 2] || py === box[4 * net + 3];
      if (onEdge && !this.isHuge(net)) this.needsScan[touchedAt[net]] = 1;
    }
    this.placePins(cell, this.proposed);
    for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++) {
      const pin = pins[at];
      const slot = touchedAt[netOf[pin]];
      if (!this.needsScan[slot]) grow(touchedBox, 4 * slot, pinXY[2 * pin], pinXY[2 * pin + 1]);
    }
  }

  /** What the proposal would add to `total`; negative is better. */
  change(): number {
    const { weight } = this.design.nets;
    let change = 0;
    for (let slot = 0; slot < this.touched; slot++) {
      const net = this.touchedNets[slot];
      if (this.needsScan[slot]) this.scan(net, this.touchedBox, 4 * slot);
      change += weight[net] * (halfPerimeter(this.touchedBox, 4 * slot) - halfPerimeter(this.box, 4 * net));
    }
    return change;
  }

  commit(): void {
    const { pinStart } = this.design.nets;
    const cellOf = this.design.pins.cell;
    const { disturbed, placement, proposed } = this;
    const clock = ++this.clock;
    this.total += this.change();
    for (let slot = 0; slot < this.touched; slot++) {
      const net = this.touchedNets[slot];
      for (let side = 0; side < 4; side++) this.box[4 * net + side] = this.touchedBox[4 * slot + side];
      if (this.isHuge(net)) continue;
      for (let pin = pinStart[net]; pin < pinStart[net + 1]; pin++) disturbed[cellOf[pin]] = clock;
    }
    for (let at = 0; at < this.moved; at++) {
      const cell = this.movedCells[at];
      placement.x[cell] = proposed.x[cell];
      placement.y[cell] = proposed.y[cell];
      placement.orientation[cell] = proposed.orientation[cell];
      disturbed[cell] = clock;
    }
    this.forget();
  }

  discard(): void {
    for (let at = 0; at < this.moved; at++) this.placePins(this.movedCells[at], this.placement);
    this.forget();
  }

  private forget(): void {
    for (let slot = 0; slot < this.touched; slot++) this.touchedAt[this.touchedNets[slot]] = -1;
    this.touched = 0;
    this.moved = 0;
  }

  private touch(net: number): void {
    const slot = this.touched++;
    this.touchedAt[net] = slot;
    this.touchedNets[slot] = net;
    this.needsScan[slot] = 0;
    for (let side = 0; side < 4; side++) this.touchedBox[4 * slot + side] = this.box[4 * net + side];
  }

  private placePins(cell: number, placement: Placement): void {
    const { pinStart, pins, width, height } = this.design.cells;
    const { dx, dy } = this.design.pins;
    const orientation = placement.orientation[cell];
    const x = placement.x[cell] + (orientation & QUARTER_TURN ? height[cell] : width[cell]) / 2;
    const y = placement.y[cell] + (orientation & QUARTER_TURN ? width[cell] : height[cell]) / 2;
    for (let at = pinStart[cell]; at < pinStart[cell + 1]; at++) {
      const pin = pins[at];
      this.pinXY[2 * pin] = x + orientedX(orientation, dx[pin], dy[pin]);
      this.pinXY[2 * pin + 1] = y + orientedY(orientation, dx[pin], dy[pin]);
    }
  }

  private scan(net: number, into: Float64Array, at: number): void {
    const { pinStart } = this.design.nets;
    const { pinXY } = this;
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let pin = pinStart[net], end = pinStart[net + 1]; pin < end; pin++) {
      const x = pinXY[2 * pin];
      const y = pinXY[2 * pin + 1];
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    into[at] = left;
    into[at + 1] = right;
    into[at + 2] = bottom;
    into[at + 3] = top;
  }
}

function grow(box: Float64Array, at: number, x: number, y: number): void {
  if (x < box[at]) box[at] = x;
  if (x > box[at + 1]) box[at + 1] = x;
  if (y < box[at + 2]) box[at + 2] = y;
  if (y > box[at + 3]) box[at + 3] = y;
}

function halfPerimeter(box: Float64Array, at: number): number {
  return box[at] <= box[at + 1] ? box[at + 1] - box[at] + (box[at + 3] - box[at + 2]) : 0;
}

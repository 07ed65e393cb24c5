import type { NetBoxes } from './net-boxes.js';

/**
 * The nets of a few cells that move along their rows while all else stands still, reduced to x alone.
 * A cell is known by its member number, its place in the list given to `gather`. A term is one member's
 * pins on one net.
 */
export class WindowNets {
  count = 0;
  readonly weight: Float64Array;
  /** The extent of the net's other pins: Infinity and -Infinity without any, and the whole box if it is huge. */
  readonly outsideLeft: Float64Array;
  readonly outsideRight: Float64Array;
  /** The net's first term; `nextTerm` leads to the others, and -1 ends the list. */
  readonly firstTerm: Int32Array;
  readonly nextTerm: Int32Array;
  readonly member: Int32Array;
  /** The x of the term's outermost pins, where they are now. */
  readonly left: Float64Array;
  readonly right: Float64Array;

  private readonly nets: Int32Array;
  private readonly slotOf: Int32Array;
  private readonly inside: Uint8Array;

  constructor(private readonly boxes: NetBoxes) {
    // Sized for the worst case; the system hands over only the pages that get used.
    const { cells, nets, pins } = boxes.design;
    this.weight = new Float64Array(nets.count);
    this.outsideLeft = new Float64Array(nets.count);
    this.outsideRight = new Float64Array(nets.count);
    this.firstTerm = new Int32Array(nets.count);
    this.nextTerm = new Int32Array(pins.count);
    this.member = new Int32Array(pins.count);
    this.left = new Float64Array(pins.count);
    this.right = new Float64Array(pins.count);
    this.nets = new Int32Array(nets.count);
    this.slotOf = new Int32Array(nets.count).fill(-1);
    this.inside = new Uint8Array(cells.count);
  }

  /** Replaces the window with the first `size` of `cells`. */
  gather(cells: Int32Array, size: number): void {
    const { design, pinXY } = this.boxes;
    const { pinStart, pins } = design.cells;
    const { firstTerm, left, right, slotOf } = this;
    let terms = 0;
    this.count = 0;
    for (let member = 0; member < size; member++) this.inside[cells[member]] = 1;
    for (let member = 0; member < size; member++) {
      for (let at = pinStart[cells[member]], end = pinStart[cells[member] + 1]; at < end; at++) {
        const net = design.pins.net[pins[at]];
        const x = pinXY[2 * pins[at]];
        const slot = slotOf[net] < 0 ? this.open(net) : slotOf[net];
        const last = firstTerm[slot];
        if (last >= 0 && this.member[last] === member) {
          left[last] = Math.min(left[last], x);
          right[last] = Math.max(right[last], x);
          continue;
        }
        this.member[terms] = member;
        left[terms] = right[terms] = x;
        this.nextTerm[terms] = last;
        firstTerm[slot] = terms++;
      }
    }
    for (let member = 0; member < size; member++) this.inside[cells[member]] = 0;
    for (let slot = 0; slot < this.count; slot++) slotOf[this.nets[slot]] = -1;
  }

  private open(net: number): number {
    const { design, pinXY, box } = this.boxes;
    const cellOf = design.pins.cell;
    let left = Infinity;
    let right = -Infinity;
    if (this.boxes.isHuge(net)) {
      left = box[4 * net];
      right = box[4 * net + 1];
    } else {
      for (let pin = design.nets.pinStart[net], end = design.nets.pinStart[net + 1]; pin < end; pin++) {
        if (this.inside[cellOf[pin]]) continue;
        if (pinXY[2 * pin] < left) left = pinXY[2 * pin];
        if (pinXY[2 * pin] > right) right = pinXY[2 * pin];
      }
    }
    const slot = this.count++;
    this.nets[slot] = net;
    this.slotOf[net] = slot;
    this.weight[slot] = design.nets.weight[net];
    this.outsideLeft[slot] = left;
    this.outsideRight[slot] = right;
    this.firstTerm[slot] = -1;
    return slot;
  }
}

import { clamp } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';

/** Cells of one width near a seed, no two on one net, and the slots that they may take. */
export class IndependentSet {
  size = 0;
  readonly cells: Int32Array;
  /** Slot i is where member i stands. The slots after those are in gaps. */
  slots = 0;
  readonly slotSegment: Int32Array;
  readonly slotSite: Int32Array;

  private readonly maxGaps: number;
  private readonly radius: number;
  private gaps = 0;
  /** By cell: whether it has been in a set during this pass. */
  private readonly served: Uint8Array;
  /** By net: the number of the last set that had a cell on it. */
  private readonly claimedBy: Int32Array;
  private number = 0;

  constructor(
    private readonly model: DetailModel,
    options: { readonly size: number; readonly radius: number },
  ) {
    const { cells, nets } = model.layout.design;
    this.maxGaps = Math.ceil(options.size / 4);
    this.radius = options.radius;
    this.cells = new Int32Array(options.size);
    this.slotSegment = new Int32Array(options.size + this.maxGaps);
    this.slotSite = new Int32Array(options.size + this.maxGaps);
    this.served = new Uint8Array(cells.count);
    this.claimedBy = new Int32Array(nets.count);
  }

  forgetMembers(): void {
    this.served.fill(0);
  }

  /** Gathers a set, from the seed's row outwards. False if the seed has had its turn or has nowhere to go. */
  growFrom(seed: number): boolean {
    if (this.served[seed]) return false;
    const { index, segment, placement } = this.model.layout;
    const room = this.cells.length;
    const home = index.level[segment[seed]];
    const reach = this.radius * index.height[segment[seed]];
    this.number++;
    this.size = this.gaps = 0;
    this.admit(seed);
    for (let turn = 0; turn <= 2 * this.radius && this.size < room; turn++) {
      const level = home + (turn & 1 ? (turn + 1) >> 1 : -(turn >> 1));
      if (level < 0 || level >= index.levels) continue;
      const from = placement.x[seed] - reach;
      const to = placement.x[seed] + reach;
      const last = index.segmentNear(level, to);
      for (let at = index.segmentNear(level, from); at <= last; at++) this.scan(at, seed, from, to);
    }
    this.slotSegment.copyWithin(this.size, room, room + this.gaps);
    this.slotSite.copyWithin(this.size, room, room + this.gaps);
    this.slots = this.size + this.gaps;
    return this.slots > 1;
  }

  private scan(segment: number, seed: number, fromX: number, toX: number): void {
    const { layout } = this.model;
    const { siteWidth } = layout.index;
    if (siteWidth[segment] !== siteWidth[layout.segment[seed]] || !layout.accepts(segment, seed)) return;
    const width = layout.width[seed];
    const last = layout.siteAt(segment, seed, toX);
    const middle = layout.siteAt(segment, seed, layout.placement.x[seed]);
    let left = layout.cellBefore(segment, layout.siteAt(segment, seed, fromX) - 1);
    while (this.size < this.cells.length) {
      const cell = layout.after(segment, left);
      const lowest = layout.gapStart(left);
      const highest = layout.gapEnd(segment, cell) - width;
      if (lowest <= highest && this.gaps < this.maxGaps) {
        const slot = this.cells.length + this.gaps++;
        this.slotSegment[slot] = segment;
        this.slotSite[slot] = clamp(middle, lowest, highest);
      }
      if (cell < 0 || layout.site[cell] > last) return;
      if (layout.width[cell] === width && cell !== seed && this.isIndependent(cell)) this.admit(cell);
      left = cell;
    }
  }

  private isIndependent(cell: number): boolean {
    const { cells, pins } = this.model.layout.design;
    for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
      if (this.claimedBy[pins.net[cells.pins[at]]] === this.number) return false;
    }
    return true;
  }

  private admit(cell: number): void {
    const { layout, boxes } = this.model;
    const { cells, pins } = layout.design;
    for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
      // A huge net, such as a clock, would forbid every set while hardly ever changing its length.
      const net = pins.net[cells.pins[at]];
      if (!boxes.isHuge(net)) this.claimedBy[net] = this.number;
    }
    this.served[cell] = 1;
    this.slotSegment[this.size] = layout.segment[cell];
    this.slotSite[this.size] = layout.site[cell];
    this.cells[this.size++] = cell;
  }
}

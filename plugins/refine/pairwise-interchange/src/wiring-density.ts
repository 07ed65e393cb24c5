import { spanningEdges } from '@cellwright/graph';
import {
  clamp,
  copyPlacement,
  coreRect,
  firstIndex,
  netDegree,
  pinX,
  pinY,
  rowHeight,
} from '@cellwright/model';
import type { Design, DetailModel, Placement } from '@cellwright/model';

/** Each pass works on the columns whose density is above this share of the peak. */
const CROWDED = 0.7;
/** What a row height of added wire costs, in squared excess. Free wire would lower the estimate and raise the true density. */
const WIRE_PRICE = 1;
/** Nets with more pins are left out: their trees take long to find, and reach everywhere. */
const LARGEST_NET = 40;
/** The weight of height against width in a net's tree. Channel routers spare tracks more than feedthroughs. */
const HEIGHT_WEIGHT = 0.25;
/** Shares of a track are multiples of this, so that their sums are exact. */
const QUANTUM = 1 / 1024;

/** A share of a track, over a stretch of `tracks`. */
interface Trunk {
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/**
 * Horizontal wiring density. Each net is a spanning tree, and each of its connections takes one track, shared evenly
 * among the rows from one pin to the other. Tracks are counted in columns one row height wide.
 */
export class WiringDensity {
  private readonly placement: Placement;
  private readonly rowsY: readonly number[];
  private readonly left: number;
  private readonly pitch: number;
  private readonly columns: number;
  /** By row, then by column. */
  private readonly tracks: Float64Array;
  /** By net. */
  private readonly trunks: (readonly Trunk[])[];
  /** The pins of the net at hand. */
  private readonly x = new Float64Array(LARGEST_NET);
  private readonly y = new Float64Array(LARGEST_NET);
  private threshold = Infinity;
  private ceiling = Infinity;

  constructor(
    private readonly design: Design,
    placement: Placement,
  ) {
    const core = coreRect(design);
    this.placement = copyPlacement(placement);
    this.rowsY = [...new Set(design.rows.map(({ y }) => y))];
    this.left = core.x0;
    this.pitch = rowHeight(design);
    this.columns = Math.ceil((core.x1 - core.x0) / this.pitch);
    this.tracks = new Float64Array(this.rowsY.length * this.columns);
    this.trunks = Array.from(design.nets.weight, () => []);
    for (let net = 0; net < design.nets.count; net++) this.lay(net, this.route(net));
  }

  peak(): number {
    return this.tracks.reduce((most, tracks) => Math.max(most, tracks), 0);
  }

  aimBelowPeak(): void {
    this.ceiling = this.peak();
    this.threshold = CROWDED * this.ceiling;
  }

  /** Whether a trunk of the cell runs through a column above the threshold. */
  isCrowded(cell: number): boolean {
    return this.netsOf([cell]).some((net) => this.passes(net, this.threshold));
  }

  /** Commits the step in `moves` if it lowers the squared excess over the threshold, with the wire's price, and makes no new peak. */
  commitIfLower({ layout, moves }: DetailModel): boolean {
    const { x, y, orientation } = this.placement;
    const cells = moves.cell.subarray(0, moves.count);
    cells.forEach((cell, at) => {
      x[cell] = layout.xAt(moves.segment[at], cell, moves.site[at]);
      y[cell] = layout.index.y[moves.segment[at]];
      orientation[cell] = moves.orientation[at];
    });
    const nets = this.netsOf(cells);
    const before = nets.map((net) => this.trunks[net]);
    const change = nets.reduce((sum, net) => sum + this.lay(net, this.route(net)), 0);
    const wire = (WIRE_PRICE * moves.change()) / this.pitch;
    if (change + wire < -QUANTUM && !nets.some((net) => this.passes(net, this.ceiling))) {
      moves.commit();
      return true;
    }
    for (const cell of cells) {
      x[cell] = layout.placement.x[cell];
      y[cell] = layout.placement.y[cell];
      orientation[cell] = layout.placement.orientation[cell];
    }
    nets.forEach((net, at) => this.lay(net, before[at]));
    moves.discard();
    return false;
  }

  private netsOf(owners: Iterable<number>): number[] {
    const { cells, pins } = this.design;
    const nets = new Set<number>();
    for (const cell of owners)
      for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++)
        nets.add(pins.net[cells.pins[at]]);
    return [...nets];
  }

  /** Whether the net runs through a column whose density is above `limit`. */
  private passes(net: number, limit: number): boolean {
    for (const { from, to } of this.trunks[net])
      for (let at = from; at < to; at++) if (this.tracks[at] > limit) return true;
    return false;
  }

  /** The net's trunks, with its pins where they now are. */
  private route(net: number): Trunk[] {
    const { design, placement, rowsY, x, y } = this;
    if (netDegree(design, net) > LARGEST_NET) return [];
    let count = 0;
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      x[count] = pinX(design, placement, pin);
      y[count] = HEIGHT_WEIGHT * pinY(design, placement, pin);
      if (!Number.isNaN(x[count] + y[count])) count++;
    }
    const rowAt = (weighted: number): number =>
      Math.max(0, firstIndex(rowsY.length, (at) => HEIGHT_WEIGHT * rowsY[at] > weighted) - 1);
    const trunks: Trunk[] = [];
    spanningEdges(x, y, count, (a, b) => {
      const left = this.columnAfter(Math.min(x[a], x[b]));
      const right = this.columnAfter(Math.max(x[a], x[b]));
      if (left === right) return;
      const bottom = rowAt(Math.min(y[a], y[b]));
      const top = rowAt(Math.max(y[a], y[b]));
      const share = QUANTUM * Math.round(1 / (top - bottom + 1) / QUANTUM);
      for (let row = bottom; row <= top; row++)
        trunks.push({ from: row * this.columns + left, to: row * this.columns + right, share });
    });
    return trunks;
  }

  /** Gives the net other trunks, and returns the change in squared excess. */
  private lay(net: number, trunks: readonly Trunk[]): number {
    let change = 0;
    for (const { from, to, share } of this.trunks[net]) change += this.add(from, to, -share);
    for (const { from, to, share } of trunks) change += this.add(from, to, share);
    this.trunks[net] = trunks;
    return change;
  }

  /** The first column whose middle is to the right of `x`. */
  private columnAfter(x: number): number {
    return clamp(Math.round((x - this.left) / this.pitch), 0, this.columns);
  }

  private add(from: number, to: number, share: number): number {
    let change = 0;
    for (let at = from; at < to; at++) {
      const before = Math.max(0, this.tracks[at] - this.threshold);
      const after = Math.max(0, (this.tracks[at] += share) - this.threshold);
      change += after * after - before * before;
    }
    return change;
  }
}

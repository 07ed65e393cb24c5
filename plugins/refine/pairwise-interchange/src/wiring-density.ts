import {
  clamp,
  copyPlacement,
  coreRect,
  firstIndex,
  HUGE_NET_DEGREE,
  netDegree,
  pinX,
  pinY,
  rowHeight,
} from '@cellwright/model';
import type { Design, DetailModel, Placement } from '@cellwright/model';

/** Each pass works on the columns whose density is above this share of the peak. */
const CROWDED = 0.85;

/**
 * Horizontal wiring density. Each net is one trunk, from its leftmost pin to its rightmost, along the row at the middle
 * of its pins' height. Trunks are counted in columns one row height wide. Huge nets are left out.
 */
export class WiringDensity {
  private readonly placement: Placement;
  private readonly rowsY: readonly number[];
  private readonly left: number;
  private readonly pitch: number;
  private readonly columns: number;
  /** By row, then by column. */
  private readonly tracks: Int32Array;
  /** By net: the stretch of `tracks` that its trunk covers. */
  private readonly from: Int32Array;
  private readonly to: Int32Array;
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
    this.tracks = new Int32Array(this.rowsY.length * this.columns);
    this.from = new Int32Array(design.nets.count);
    this.to = new Int32Array(design.nets.count);
    for (let net = 0; net < design.nets.count; net++) this.reroute(net);
  }

  peak(): number {
    return this.tracks.reduce((most, tracks) => Math.max(most, tracks), 0);
  }

  aimBelowPeak(): void {
    this.ceiling = this.peak();
    this.threshold = Math.floor(CROWDED * this.ceiling);
  }

  /** Whether a trunk of the cell runs through a column above the threshold. */
  isCrowded(cell: number): boolean {
    for (const net of this.netsOf([cell]))
      for (let at = this.from[net]; at < this.to[net]; at++)
        if (this.tracks[at] > this.threshold) return true;
    return false;
  }

  /** Commits the step in `moves` if it lowers the squared excess over the threshold and makes no new peak. */
  commitIfLower({ layout, moves }: DetailModel): boolean {
    const { x, y, orientation } = this.placement;
    const cells = moves.cell.subarray(0, moves.count);
    cells.forEach((cell, at) => {
      x[cell] = layout.xAt(moves.segment[at], cell, moves.site[at]);
      y[cell] = layout.index.y[moves.segment[at]];
      orientation[cell] = moves.orientation[at];
    });
    const nets = this.netsOf(cells);
    const change = nets.reduce((sum, net) => sum + this.reroute(net), 0);
    const withinCeiling = (net: number): boolean =>
      this.tracks.subarray(this.from[net], this.to[net]).every((tracks) => tracks <= this.ceiling);
    if (change < 0 && nets.every(withinCeiling)) {
      moves.commit();
      return true;
    }
    for (const cell of cells) {
      x[cell] = layout.placement.x[cell];
      y[cell] = layout.placement.y[cell];
      orientation[cell] = layout.placement.orientation[cell];
    }
    for (const net of nets) this.reroute(net);
    moves.discard();
    return false;
  }

  private netsOf(owners: Iterable<number>): number[] {
    const { cells, pins } = this.design;
    const nets: number[] = [];
    for (const cell of owners)
      for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++)
        nets.push(pins.net[cells.pins[at]]);
    return nets;
  }

  /** Lays the net's trunk where its pins now are, and returns the change in squared excess. */
  private reroute(net: number): number {
    const { design, placement, rowsY } = this;
    if (netDegree(design, net) > HUGE_NET_DEGREE) return 0;
    let [x0, y0, x1, y1] = [Infinity, Infinity, -Infinity, -Infinity];
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      const x = pinX(design, placement, pin);
      const y = pinY(design, placement, pin);
      if (Number.isNaN(x + y)) continue;
      x0 = Math.min(x0, x);
      x1 = Math.max(x1, x);
      y0 = Math.min(y0, y);
      y1 = Math.max(y1, y);
    }
    if (x0 > x1) return 0;
    const row = Math.max(0, firstIndex(rowsY.length, (at) => rowsY[at] > (y0 + y1) / 2) - 1);
    const from = row * this.columns + this.columnAfter(x0);
    const to = row * this.columns + this.columnAfter(x1);
    if (from === this.from[net] && to === this.to[net]) return 0;
    const change = this.add(this.from[net], this.to[net], -1) + this.add(from, to, 1);
    this.from[net] = from;
    this.to[net] = to;
    return change;
  }

  /** The first column whose middle is to the right of `x`. */
  private columnAfter(x: number): number {
    return clamp(Math.round((x - this.left) / this.pitch), 0, this.columns);
  }

  private add(from: number, to: number, trunks: 1 | -1): number {
    let change = 0;
    for (let at = from; at < to; at++) {
      const before = Math.max(0, this.tracks[at] - this.threshold);
      const after = Math.max(0, (this.tracks[at] += trunks) - this.threshold);
      change += after * after - before * before;
    }
    return change;
  }
}

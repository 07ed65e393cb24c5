import { LARGEST_FOLLOWED_NET, PinAxis } from '@cellwright/graph';
import type { WirelengthModel } from '@cellwright/kernel';
import { firstIndex, Lanes, movableCells, netDegree, NetPoints } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

/** Partners are sought this many rows above and below the balance point, and this many cells to each side. */
const REACH = { rows: 1, cells: 2 };

/** Rows as sequences of cells that exchange places. Unequal widths overlap a little until `closeUp`. */
export class BalancedRows {
  readonly cells: Int32Array;
  private readonly lanes: Lanes;
  private readonly members: number[][];
  private readonly load: number[];
  private readonly laneOf: Int32Array;
  private readonly slotOf: Int32Array;
  private readonly x: PinAxis;
  private readonly y: PinAxis;
  private readonly points: NetPoints;
  /** The weighted length of each net. */
  private readonly length: Float64Array;
  private readonly visitOf: Int32Array;
  private visit = 0;

  constructor(
    private readonly design: Design,
    private readonly placement: Placement,
    private readonly model: WirelengthModel,
  ) {
    this.cells = movableCells(design);
    this.lanes = new Lanes(design, placement);
    this.members = this.lanes.members();
    this.load = this.members.map((cells) => this.lanes.load(cells));
    this.laneOf = new Int32Array(design.cells.count);
    this.slotOf = new Int32Array(design.cells.count);
    this.members.forEach((cells, lane) => cells.forEach((cell, slot) => this.seat(cell, lane, slot)));
    this.x = new PinAxis(design, placement, 'x');
    this.y = new PinAxis(design, placement, 'y');
    this.points = new NetPoints(design);
    this.length = new Float64Array(design.nets.count);
    this.visitOf = new Int32Array(design.nets.count);
  }

  /** Removes the overlaps in each row, and returns the total length. */
  closeUp(): number {
    this.members.forEach((cells, lane) => this.lanes.settle(lane, cells));
    let total = 0;
    for (let net = 0; net < this.length.length; net++) total += this.length[net] = this.measure(net);
    return total;
  }

  /** Makes the best exchange that takes the cell to its balance point, if any shortens the wires. */
  balance(cell: number): boolean {
    const { x, lanes } = this;
    const goal = x.balancePoint(cell) + x.size[cell] / 2;
    const middle = lanes.nearest(this.y.balancePoint(cell));
    let [partner, most] = [-1, 0];
    for (
      let lane = Math.max(0, middle - REACH.rows);
      lane <= middle + REACH.rows && lane < lanes.count;
      lane++
    ) {
      const cells = this.members[lane];
      const at = firstIndex(cells.length, (slot) => x.corner[cells[slot]] + x.size[cells[slot]] / 2 >= goal);
      for (const other of cells.slice(Math.max(0, at - REACH.cells), at + REACH.cells)) {
        if (other === cell || !this.fits(cell, other)) continue;
        const gain = this.tryExchange(cell, other, false);
        if (gain > most) [partner, most] = [other, gain];
      }
    }
    if (partner >= 0) this.exchange(cell, partner);
    return partner >= 0;
  }

  private fits(a: number, b: number): boolean {
    const { lanes, laneOf, load } = this;
    const growth = lanes.length[b] - lanes.length[a];
    const grown = laneOf[growth > 0 ? a : b];
    return laneOf[a] === laneOf[b] || growth === 0 || load[grown] + Math.abs(growth) <= lanes.capacity[grown];
  }

  private exchange(a: number, b: number): void {
    this.tryExchange(a, b, true);
    const [laneA, slotA, laneB, slotB] = [this.laneOf[a], this.slotOf[a], this.laneOf[b], this.slotOf[b]];
    const growth = this.lanes.length[b] - this.lanes.length[a];
    this.load[laneA] += growth;
    this.load[laneB] -= growth;
    this.seat(a, laneB, slotB);
    this.seat(b, laneA, slotA);
  }

  /** Moves the two cells and returns the gain. Unless `keep` is set, they go back. */
  private tryExchange(a: number, b: number, keep: boolean): number {
    const { x, y } = this.placement;
    const [xA, yA, xB, yB] = [x[a], y[a], x[b], y[b]];
    const growth = this.x.size[b] - this.x.size[a];
    const step = this.laneOf[a] === this.laneOf[b] ? this.slotOf[b] - this.slotOf[a] : 0;
    // Neighbours keep their outer edges. Others exchange centres.
    x[a] = xB + (step === 1 ? growth : step === -1 ? 0 : growth / 2);
    x[b] = xA - (step === 1 ? 0 : step === -1 ? growth : growth / 2);
    y[a] = yB;
    y[b] = yA;
    this.visit++;
    const gain = this.gainOnNetsOf(a, keep) + this.gainOnNetsOf(b, keep);
    if (!keep) [x[a], y[a], x[b], y[b]] = [xA, yA, xB, yB];
    return gain;
  }

  private gainOnNetsOf(cell: number, keep: boolean): number {
    const { cells, pins } = this.design;
    let gain = 0;
    for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
      const net = pins.net[cells.pins[at]];
      if (this.visitOf[net] === this.visit || netDegree(this.design, net) > LARGEST_FOLLOWED_NET) continue;
      this.visitOf[net] = this.visit;
      const length = this.measure(net);
      gain += this.length[net] - length;
      if (keep) this.length[net] = length;
    }
    return gain;
  }

  private measure(net: number): number {
    const { points } = this;
    const count = points.gather(this.placement, net);
    return count < 2 ? 0 : this.design.nets.weight[net] * this.model.length(points.x, points.y, count);
  }

  private seat(cell: number, lane: number, slot: number): void {
    this.members[lane][slot] = cell;
    this.laneOf[cell] = lane;
    this.slotOf[cell] = slot;
  }
}

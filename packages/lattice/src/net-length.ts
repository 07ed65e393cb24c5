import type { FreeRows } from '@cellwright/model';
import type { Netlist } from './netlist.js';
import { Objective } from './objective.js';

/** Kaneko's cost for long nets. The default `alpha` of 0 is plain length. */
export class LongNetCost {
  private readonly shortSlope: number;

  /** `threshold` and the lengths that are asked about are in the same unit as `longest`. */
  constructor(
    readonly alpha: number,
    private readonly threshold: number,
    private readonly longest: number,
  ) {
    this.shortSlope = (threshold / longest) ** alpha / (alpha + 1);
  }

  /** What a little more length costs a net of this length: equations 5.1 and 5.2. */
  slope(length: number): number {
    return length <= this.threshold ? this.shortSlope : (length / this.longest) ** this.alpha;
  }

  /** The integral of the slope: equation 5.3. */
  cost(length: number): number {
    return length * (length <= this.threshold ? this.shortSlope : this.slope(length) / (this.alpha + 1));
  }
}

/** Weighted half-perimeter wirelength between the points, or the long-net cost of it. */
export class NetLength extends Objective {
  private readonly cost: Float64Array;
  /** The nets of the proposal, and their costs under it. */
  private readonly touchedNets: Int32Array;
  private readonly touchedCost: Float64Array;
  private readonly isTouched: Uint8Array;
  private touched = 0;
  private readonly edges: Float64Array;
  /** `xy` in whole numbers of a tiny `unit`. Boxes of those need no comparisons, which are mostly mispredicted. */
  private readonly whole: Int32Array;
  private readonly scale: number;
  private readonly unit: number;
  /** Of a square as large as the mean cell. */
  private readonly cellSide: number;

  constructor(
    netlist: Netlist,
    xy: Float64Array,
    rows: FreeRows,
    private readonly longNets?: LongNetCost,
  ) {
    super(netlist, xy);
    const furthest = xy.reduce(
      (most, place) => Math.max(most, Math.abs(place)),
      rows.halfPerimeter + Math.abs(rows.box.x0) + Math.abs(rows.box.y0),
    );
    this.scale = 2 ** (28 - Math.ceil(Math.log2(furthest)));
    this.unit = 1 / this.scale;
    this.whole = Int32Array.from(xy, (place) => place * this.scale);
    this.cellSide = Math.sqrt(netlist.meanSize * rows.height);
    this.cost = netlist.weight.map((_, net) => this.costOf(net));
    this.total = this.cost.reduce((sum, cost) => sum + cost, 0);
    this.touchedNets = new Int32Array(netlist.nets);
    this.touchedCost = new Float64Array(netlist.nets);
    this.isTouched = new Uint8Array(netlist.nets);
    this.edges = new Float64Array(2 * netlist.nets);
  }

  change(): number {
    let change = 0;
    for (let at = 0; at < this.touched; at++) {
      const net = this.touchedNets[at];
      const cost = this.costOf(net);
      this.touchedCost[at] = cost;
      change += cost - this.cost[net];
    }
    return change;
  }

  /** The median of the edges of the cell's nets, each without the cell. */
  findTarget(cell: number): void {
    const { cellStart, cellNets, netStart, netPoints } = this.netlist;
    const { xy, edges } = this;
    this.work++;
    for (let axis = 0; axis < 2; axis++) {
      let count = 0;
      for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
        let low = Infinity;
        let high = -Infinity;
        for (let pin = netStart[cellNets[at]]; pin < netStart[cellNets[at] + 1]; pin++) {
          if (netPoints[pin] === cell) continue;
          const place = xy[2 * netPoints[pin] + axis];
          if (place < low) low = place;
          if (place > high) high = place;
        }
        insertSorted(edges, count++, low);
        insertSorted(edges, count++, high);
      }
      this.target[axis] = count > 0 ? (edges[count / 2 - 1] + edges[count / 2]) / 2 : xy[2 * cell + axis];
    }
  }

  /** The mean, over the cell's nets, of the length of a tight square of its cells over the length that it has. */
  goodness(cell: number): number {
    const { cellStart, cellNets, netStart } = this.netlist;
    let sum = 0;
    this.work++;
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      const net = cellNets[at];
      const least = 2 * this.cellSide * (Math.sqrt(netStart[net + 1] - netStart[net]) - 1);
      sum += Math.min(1, least / this.lengthOf(net));
    }
    return sum / (cellStart[cell + 1] - cellStart[cell]) || 1;
  }

  protected touch(cell: number): void {
    const { cellStart, cellNets } = this.netlist;
    this.round(cell);
    for (let at = cellStart[cell], end = cellStart[cell + 1]; at < end; at++) {
      const net = cellNets[at];
      if (this.isTouched[net]) continue;
      this.isTouched[net] = 1;
      this.touchedNets[this.touched++] = net;
    }
  }

  protected close(keep: boolean): void {
    for (let at = 0; at < this.touched; at++) {
      const net = this.touchedNets[at];
      this.isTouched[net] = 0;
      if (!keep) continue;
      this.total += this.touchedCost[at] - this.cost[net];
      this.cost[net] = this.touchedCost[at];
    }
    this.touched = 0;
    if (!keep) for (let at = 0; at < this.moved; at++) this.round(this.movedCells[at]);
  }

  private costOf(net: number): number {
    const length = this.lengthOf(net);
    return this.netlist.weight[net] * (this.longNets ? this.longNets.cost(length) : length);
  }

  private round(point: number): void {
    this.whole[2 * point] = this.xy[2 * point] * this.scale;
    this.whole[2 * point + 1] = this.xy[2 * point + 1] * this.scale;
  }

  private lengthOf(net: number): number {
    const { netStart, netPoints } = this.netlist;
    const { whole } = this;
    const first = netStart[net];
    let left = whole[2 * netPoints[first]];
    let bottom = whole[2 * netPoints[first] + 1];
    let right = left;
    let top = bottom;
    for (let pin = first + 1, end = netStart[net + 1]; pin < end; pin++) {
      const x = whole[2 * netPoints[pin]];
      const y = whole[2 * netPoints[pin] + 1];
      left = (left + ifNegative(x - left)) | 0;
      right = (right - ifNegative(right - x)) | 0;
      bottom = (bottom + ifNegative(y - bottom)) | 0;
      top = (top - ifNegative(top - y)) | 0;
    }
    return (right - left + (top - bottom)) * this.unit;
  }
}

/** The smaller of a 32-bit integer and 0, without a branch. */
const ifNegative = (value: number): number => value & (value >> 31);

function insertSorted(values: Float64Array, count: number, value: number): void {
  for (; count > 0 && values[count - 1] > value; count--) values[count] = values[count - 1];
  values[count] = value;
}

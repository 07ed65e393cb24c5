import type { FreeRows } from '@cellwright/model';
import type { Netlist } from './netlist.js';
import { Objective } from './objective.js';

/**
 * Ueda's objective (equation 3.3): the sum of the squared distances from each cell to its point of balance, which
 * is the mean of the points that it shares nets with, each counted once for every such net.
 */
export class ForceBalance extends Objective {
  /** x and y of the way from each cell to its point of balance, and what the proposal adds to it. */
  private readonly way: Float64Array;
  private readonly added: Float64Array;
  /** By cell: one over the weight of its connections. */
  private readonly share: Float64Array;
  private readonly touchedCells: Int32Array;
  private readonly isTouched: Uint8Array;
  private touched = 0;
  private lastChange = 0;
  /** Of a mean cell. */
  private readonly cellArea: number;

  constructor(netlist: Netlist, xy: Float64Array, rows: FreeRows) {
    super(netlist, xy);
    const { cells, cellStart, cellNets, netStart, netPoints, weight } = netlist;
    this.cellArea = netlist.meanSize * rows.height;
    this.way = new Float64Array(2 * cells);
    this.added = new Float64Array(2 * cells);
    this.share = new Float64Array(cells);
    this.touchedCells = new Int32Array(cells);
    this.isTouched = new Uint8Array(cells);
    for (let cell = 0; cell < cells; cell++) {
      let [connections, x, y] = [0, 0, 0];
      for (const net of cellNets.subarray(cellStart[cell], cellStart[cell + 1])) {
        for (const point of netPoints.subarray(netStart[net], netStart[net + 1])) {
          if (point !== cell) connections += weight[net];
          x += weight[net] * (xy[2 * point] - xy[2 * cell]);
          y += weight[net] * (xy[2 * point + 1] - xy[2 * cell + 1]);
        }
      }
      if (connections === 0) continue;
      this.share[cell] = 1 / connections;
      this.way.set([x / connections, y / connections], 2 * cell);
      this.total += this.strain(cell);
    }
  }

  change(): number {
    const { way, added } = this;
    let change = 0;
    for (let at = 0; at < this.touched; at++) {
      const x = 2 * this.touchedCells[at];
      change += added[x] * (2 * way[x] + added[x]) + added[x + 1] * (2 * way[x + 1] + added[x + 1]);
    }
    return (this.lastChange = change);
  }

  findTarget(cell: number): void {
    this.target[0] = this.xy[2 * cell] + this.way[2 * cell];
    this.target[1] = this.xy[2 * cell + 1] + this.way[2 * cell + 1];
  }

  goodness(cell: number): number {
    return this.cellArea / (this.cellArea + this.strain(cell));
  }

  protected touch(cell: number, dx: number, dy: number): void {
    const { cells, cellStart, cellNets, netStart, netPoints, weight } = this.netlist;
    if (this.share[cell] > 0) this.add(cell, -dx, -dy);
    for (let at = cellStart[cell]; at < cellStart[cell + 1]; at++) {
      const net = cellNets[at];
      for (let pin = netStart[net], end = netStart[net + 1]; pin < end; pin++) {
        const other = netPoints[pin];
        if (other === cell || other >= cells) continue;
        const pull = weight[net] * this.share[other];
        this.add(other, pull * dx, pull * dy);
      }
    }
  }

  protected close(keep: boolean): void {
    const { way, added } = this;
    if (keep) this.total += this.lastChange;
    for (let at = 0; at < this.touched; at++) {
      const cell = this.touchedCells[at];
      if (keep) {
        way[2 * cell] += added[2 * cell];
        way[2 * cell + 1] += added[2 * cell + 1];
      }
      added[2 * cell] = added[2 * cell + 1] = this.isTouched[cell] = 0;
    }
    this.touched = 0;
  }

  private add(cell: number, x: number, y: number): void {
    if (!this.isTouched[cell]) this.touchedCells[this.touched++] = cell;
    this.isTouched[cell] = 1;
    this.added[2 * cell] += x;
    this.added[2 * cell + 1] += y;
  }

  private strain(cell: number): number {
    return this.way[2 * cell] ** 2 + this.way[2 * cell + 1] ** 2;
  }
}

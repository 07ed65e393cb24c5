import { NO_PIN } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import { CutNetwork } from './cut-network.js';

/**
 * The bins where mobile cells would give the least wirelength if bins had no bounds. On each axis that is the linear
 * program: minimise Σ w (r - l) with l ≤ x ≤ r for each cell of each net. Its optimum cuts the least weight of nets at
 * every grid line, and such cuts nest. So a maximum flow finds the cells beyond the middle line, the next one splits
 * both halves, and so on: each gives one binary digit of every column or row.
 */
export class Relaxation {
  private readonly network: CutNetwork;
  /** By cell: its node, or -1 for a cell that stays. */
  private readonly nodeOf: Int32Array;
  /** By node: the digits found so far, and whether it lies beyond the line that is being cut. */
  private readonly digits: Int32Array;
  private readonly beyond: Uint8Array;
  /** By net of the sub-circuit: the nodes for l and r, and the span of the pins that stay. */
  private readonly leftNode: Int32Array;
  private readonly rightNode: Int32Array;
  private readonly low: Int32Array;
  private readonly high: Int32Array;
  private readonly ends: number[] = [];

  constructor(private readonly cells: BinnedCells) {
    const { count, cells: pins } = cells.nets;
    const maxNodes = cells.bin.length + 2 * count;
    this.network = new CutNetwork(maxNodes, 2 * pins.length);
    this.nodeOf = new Int32Array(cells.bin.length).fill(-1);
    this.digits = new Int32Array(maxNodes);
    this.beyond = new Uint8Array(maxNodes);
    this.leftNode = new Int32Array(count);
    this.rightNode = new Int32Array(count);
    this.low = new Int32Array(count);
    this.high = new Int32Array(count);
  }

  /** The best bin for each of `mobile`. */
  solve(mobile: readonly number[]): number[] {
    const { grid, nets } = this.cells;
    const touched = new Set<number>();
    mobile.forEach((cell, node) => {
      this.nodeOf[cell] = node;
      for (let at = nets.netStart[cell]; at < nets.netStart[cell + 1]; at++) touched.add(nets.nets[at]);
    });
    const subcircuit = [...touched];
    const [columns, rows] = [0, 1].map((axis) => this.solveAxis(mobile, subcircuit, axis));
    for (const cell of mobile) this.nodeOf[cell] = -1;
    return rows.map((row, node) => row * grid.columns + columns[node]);
  }

  private solveAxis(mobile: readonly number[], nets: readonly number[], axis: number): number[] {
    const { network, digits, beyond } = this;
    const last = this.cells.grid.centres[axis].length - 1;
    network.clear();
    while (network.nodes < mobile.length) network.addNode();
    for (const net of nets) this.addNet(net, axis);
    digits.fill(0, 0, network.nodes);
    for (let digit = 2 ** (31 - Math.clz32(last)); digit >= 1; digit >>= 1) {
      this.addPulls(nets, digit, 1);
      network.saturate();
      beyond.fill(0, 0, network.nodes);
      mobile.forEach(
        (cell, node) => (beyond[node] = this.cells.spot[2 * cell + axis] >= digits[node] + digit ? 1 : 0),
      );
      network.split(beyond);
      this.addPulls(nets, digit, -1);
      for (let node = 0; node < network.nodes; node++) digits[node] += digit * beyond[node];
    }
    return mobile.map((_, node) => Math.min(last, digits[node]));
  }

  /** Adds or withdraws, as excess, what each l and r gains by lying beyond its next line. */
  private addPulls(nets: readonly number[], digit: number, sign: number): void {
    const { digits, leftNode, rightNode, low, high } = this;
    const { excess } = this.network;
    const { weight } = this.cells.nets;
    for (const net of nets) {
      if (leftNode[net] < 0) continue;
      if (low[net] >= digits[leftNode[net]] + digit) excess[leftNode[net]] += sign * weight[net];
      if (high[net] < digits[rightNode[net]] + digit) excess[rightNode[net]] -= sign * weight[net];
    }
  }

  /** A lone mobile cell is its net's l and r, and two with no other pin need only an edge. */
  private addNet(net: number, axis: number): void {
    const { network, ends, low, high, leftNode, rightNode } = this;
    const { cellStart, cells, fixed, weight } = this.cells.nets;
    low[net] = fixed[4 * net + 2 * axis];
    high[net] = fixed[4 * net + 2 * axis + 1];
    let count = 0;
    for (let at = cellStart[net]; at < cellStart[net + 1]; at++) {
      const cell = cells[at];
      if (this.nodeOf[cell] >= 0) ends[count++] = this.nodeOf[cell];
      else {
        low[net] = Math.min(low[net], this.cells.spot[2 * cell + axis]);
        high[net] = Math.max(high[net], this.cells.spot[2 * cell + axis]);
      }
    }
    if (count === 1) leftNode[net] = rightNode[net] = ends[0];
    else if (count === 2 && low[net] === NO_PIN) {
      network.link(ends[0], ends[1], weight[net], weight[net]);
      leftNode[net] = -1;
    } else {
      leftNode[net] = network.addNode();
      rightNode[net] = network.addNode();
      for (let at = 0; at < count; at++) {
        network.link(leftNode[net], ends[at], Infinity, 0);
        network.link(ends[at], rightNode[net], Infinity, 0);
      }
    }
  }
}

import { DOWN, LEFT, NO_PIN, RIGHT, UP } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import { clamp } from '@cellwright/model';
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
  /** By net: the number of the last sub-circuit that had it. */
  private readonly seen: Int32Array;
  private subcircuits = 0;
  /**
   * The sub-circuit's `nets`, numbered afresh. By such a net: its weight, the span of the pins that stay (as
   * `BinNets.fixed`), its mobile cells' nodes from `endStart`, and the nodes for l and r or -1.
   */
  private nets = 0;
  private readonly weight: Float64Array;
  private readonly span: Int32Array;
  private readonly endStart: Int32Array;
  private readonly ends: Int32Array;
  private readonly leftNode: Int32Array;
  private readonly rightNode: Int32Array;

  constructor(private readonly cells: BinnedCells) {
    const { count, cells: pins } = cells.nets;
    const maxNodes = cells.bin.length + 2 * count;
    this.network = new CutNetwork(maxNodes, 2 * pins.length);
    this.nodeOf = new Int32Array(cells.bin.length).fill(-1);
    this.digits = new Int32Array(maxNodes);
    this.beyond = new Uint8Array(maxNodes);
    this.seen = new Int32Array(count);
    this.weight = new Float64Array(count);
    this.span = new Int32Array(4 * count);
    this.endStart = new Int32Array(count + 1);
    this.ends = new Int32Array(pins.length);
    this.leftNode = new Int32Array(count);
    this.rightNode = new Int32Array(count);
  }

  /**
   * The best bin for each of `mobile`. Of equally good ones it is that nearest to where the cell is, shifted by `across`
   * columns and `up` rows.
   */
  solve(mobile: readonly number[], across = 0, up = 0): number[] {
    const { nodeOf, digits, seen } = this;
    const { netStart, nets } = this.cells.nets;
    const subcircuit = ++this.subcircuits;
    this.nets = 0;
    for (let node = 0; node < mobile.length; node++) nodeOf[mobile[node]] = node;
    for (const cell of mobile) {
      for (let at = netStart[cell]; at < netStart[cell + 1]; at++) {
        if (seen[nets[at]] !== subcircuit) this.gather(nets[at]);
        seen[nets[at]] = subcircuit;
      }
    }
    for (const cell of mobile) nodeOf[cell] = -1;
    this.solveAxis(mobile, 0, across);
    const bins = mobile.map((_, node) => digits[node]);
    this.solveAxis(mobile, 1, up);
    for (let node = 0; node < mobile.length; node++) bins[node] += digits[node] * this.cells.grid.columns;
    return bins;
  }

  /** Adds one of the design's nets to the sub-circuit. */
  private gather(net: number): void {
    const { nodeOf, span, ends, endStart } = this;
    const { spot } = this.cells;
    const { cellStart, cells, fixed, weight } = this.cells.nets;
    const own = this.nets++;
    let left = fixed[4 * net + LEFT];
    let right = fixed[4 * net + RIGHT];
    let bottom = fixed[4 * net + DOWN];
    let top = fixed[4 * net + UP];
    let end = endStart[own];
    for (let at = cellStart[net]; at < cellStart[net + 1]; at++) {
      const cell = cells[at];
      if (nodeOf[cell] >= 0) {
        ends[end++] = nodeOf[cell];
        continue;
      }
      left = Math.min(left, spot[2 * cell]);
      right = Math.max(right, spot[2 * cell]);
      bottom = Math.min(bottom, spot[2 * cell + 1]);
      top = Math.max(top, spot[2 * cell + 1]);
    }
    span[4 * own + LEFT] = left;
    span[4 * own + RIGHT] = right;
    span[4 * own + DOWN] = bottom;
    span[4 * own + UP] = top;
    endStart[own + 1] = end;
    this.weight[own] = weight[net];
  }

  /** Leaves the column or row of each mobile cell in `digits`. */
  private solveAxis(mobile: readonly number[], axis: number, shift: number): void {
    const { network, digits, beyond, span } = this;
    const { spot } = this.cells;
    // No net pulls a cell past the near edge of its span, so only the lines from `first` to `last` need cutting.
    let first = NO_PIN;
    let last = -NO_PIN;
    for (const cell of mobile) {
      first = Math.min(first, spot[2 * cell + axis] + shift);
      last = Math.max(last, spot[2 * cell + axis] + shift);
    }
    for (let net = 0; net < this.nets; net++) {
      if (span[4 * net + LEFT] === NO_PIN) continue;
      first = Math.min(first, span[4 * net + 2 * axis + 1]);
      last = Math.max(last, span[4 * net + 2 * axis]);
    }
    const outermost = this.cells.grid.centres[axis].length - 1;
    first = clamp(first, 0, outermost);
    last = clamp(last, 0, outermost);
    network.clear();
    while (network.nodes < mobile.length) network.addNode();
    for (let net = 0, low = 2 * axis; net < this.nets && first < last; net++, low += 4)
      this.addNet(net, span[low] > first, span[low + 1] < last);
    const { nodes } = network;
    for (let node = 0; node < nodes; node++) digits[node] = first;
    for (let digit = first < last ? 1 << (31 - Math.clz32(last - first)) : 0; digit >= 1; digit >>= 1) {
      this.addPulls(axis, digit, 1);
      network.saturate();
      for (let node = 0; node < nodes; node++)
        beyond[node] =
          node < mobile.length && spot[2 * mobile[node] + axis] + shift >= digits[node] + digit ? 1 : 0;
      network.split(beyond);
      this.addPulls(axis, digit, -1);
      for (let node = 0; node < nodes; node++) digits[node] += digit * beyond[node];
    }
    for (let node = 0; node < mobile.length; node++) digits[node] = Math.min(last, digits[node]);
  }

  /** Adds or withdraws, as excess, what each l and r gains by lying beyond its next line. */
  private addPulls(axis: number, digit: number, sign: number): void {
    const { digits, leftNode, rightNode, span, weight } = this;
    const { excess } = this.network;
    for (let net = 0, low = 2 * axis; net < this.nets; net++, low += 4) {
      const left = leftNode[net];
      const right = rightNode[net];
      if (left >= 0 && span[low] >= digits[left] + digit) excess[left] += sign * weight[net];
      if (right >= 0 && span[low + 1] < digits[right] + digit) excess[right] -= sign * weight[net];
    }
  }

  /**
   * A net needs l or r only on a side where a mobile cell can pass its other pins. A lone mobile cell is its own l and
   * r, and two with no other pin need only an edge.
   */
  private addNet(net: number, hasLeft: boolean, hasRight: boolean): void {
    const { network, ends, leftNode, rightNode, weight } = this;
    const start = this.endStart[net];
    const end = this.endStart[net + 1];
    leftNode[net] = -1;
    rightNode[net] = -1;
    if (end - start === 2 && this.span[4 * net + LEFT] === NO_PIN) {
      network.link(ends[start], ends[start + 1], weight[net], weight[net]);
      return;
    }
    const lone = end - start === 1;
    if (hasLeft) leftNode[net] = lone ? ends[start] : network.addNode();
    if (hasRight) rightNode[net] = lone ? ends[start] : network.addNode();
    for (let at = start; !lone && at < end; at++) {
      if (hasLeft) network.link(leftNode[net], ends[at], Infinity, 0);
      if (hasRight) network.link(ends[at], rightNode[net], Infinity, 0);
    }
  }
}

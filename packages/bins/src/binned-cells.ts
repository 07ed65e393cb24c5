import { NO_PIN } from './bin-nets.js';
import type { BinNets } from './bin-nets.js';
import { boundsOf } from './bounds.js';
import type { Balance, Loads } from './bounds.js';
import { GainLists } from './gain-lists.js';
import { DOWN, LEFT, RIGHT, UP } from './grid.js';
import type { BinGrid } from './grid.js';

/** With more cells in a mean bin, keeping them in order of gain costs less than scanning them. */
const MOST_SCANNED = 16;

/**
 * Mongrel's global placement: every cell stands in the middle of a bin. Wirelength is then the weight of the nets cut
 * by each grid line times the pitch there, and a step across a line changes the gains at that line alone.
 *
 * Read the arrays freely, but change them only through `step` and `moveTo`.
 */
export class BinnedCells {
  /** Weighted half-perimeter length of `nets`, in design coordinates. */
  length = 0;
  readonly bins: Loads;
  readonly rows: Loads;
  /** By cell: its bin, and at `2 * cell + axis` its column and row. */
  readonly bin: Int32Array;
  readonly spot: Int32Array;
  /** The first cell of each bin, and the next after each cell; -1 ends a list. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** By `4 * cell + direction`: the weight of nets that a step would shorten, less that of those it would lengthen. */
  readonly gain: Float64Array;

  private readonly previous: Int32Array;
  private readonly lists?: GainLists;
  /** By `4 * bin + direction`: the best gain of its cells, or NaN if that must be found again. */
  private readonly bestGains: Float64Array;

  constructor(
    readonly grid: BinGrid,
    readonly nets: BinNets,
    balance: Balance,
    binOf: (cell: number) => number,
  ) {
    const count = grid.width.length;
    ({ bins: this.bins, rows: this.rows } = boundsOf(grid, balance));
    this.bin = new Int32Array(count).fill(-1);
    this.spot = new Int32Array(2 * count);
    this.first = new Int32Array(grid.count).fill(-1);
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
    this.gain = new Float64Array(4 * count);
    this.bestGains = new Float64Array(4 * grid.count).fill(NaN);
    for (const cell of grid.cells) {
      const bin = binOf(cell);
      this.link(cell, bin);
      this.spot[2 * cell] = grid.columnOf(bin);
      this.spot[2 * cell + 1] = grid.rowOf(bin);
      this.rows.add(grid.rowOf(bin), grid.width[cell]);
    }
    for (let net = 0; net < nets.count; net++) for (const axis of [0, 1]) this.measure(net, axis);
    if (grid.cells.length <= MOST_SCANNED * grid.count) return;
    this.lists = new GainLists(
      count,
      grid.count,
      nets.weight.reduce((sum, weight) => sum + weight, 0) / nets.count || 1,
    );
    for (const cell of grid.cells) this.rank(cell);
  }

  /** Whether `firstCandidate` and `nextCandidate` go by falling gain, so that a search can stop early. */
  get ranked(): boolean {
    return this.lists !== undefined;
  }

  /** The first of the bin's cells to consider for a step, or -1. */
  firstCandidate(bin: number, direction: number): number {
    return this.lists ? this.lists.first(4 * bin + direction) >> 2 : this.first[bin];
  }

  nextCandidate(cell: number, direction: number): number {
    return this.lists ? this.lists.after(4 * cell + direction) >> 2 : this.next[cell];
  }

  /** How far bins and rows are out of bounds, in all. */
  get violation(): number {
    return this.bins.violation + this.rows.violation;
  }

  /** The most that one of the bin's cells gains by a step; 0 for an empty bin. */
  bestGain(bin: number, direction: number): number {
    if (this.lists && this.first[bin] >= 0) return this.gain[this.lists.first(4 * bin + direction)];
    const known = this.bestGains[4 * bin + direction];
    if (!Number.isNaN(known)) return known;
    let best = this.first[bin] < 0 ? 0 : -Infinity;
    for (let cell = this.first[bin]; cell >= 0; cell = this.next[cell]) {
      if (this.gain[4 * cell + direction] > best) best = this.gain[4 * cell + direction];
    }
    return (this.bestGains[4 * bin + direction] = best);
  }

  /** Moves the cell to the neighbouring bin. */
  step(cell: number, direction: number): void {
    const { grid, spot, gain } = this;
    const row = spot[2 * cell + 1];
    const gained = gain[4 * cell + direction];
    this.length -= gained * grid.pitch(row, direction);
    gain[4 * cell + direction] = this.cross(cell, direction);
    gain[4 * cell + (direction ^ 1)] = -gained;
    spot[2 * cell + (direction >> 1)] += direction & 1 ? 1 : -1;
    this.unlink(cell);
    this.link(cell, grid.neighbour(this.bin[cell], direction));
    this.rank(cell);
    if (direction < DOWN) return;
    this.rows.add(row, -grid.width[cell]);
    this.rows.add(spot[2 * cell + 1], grid.width[cell]);
  }

  moveTo(cell: number, bin: number): void {
    const { spot } = this;
    const column = this.grid.columnOf(bin);
    const row = this.grid.rowOf(bin);
    while (spot[2 * cell] !== column) this.step(cell, spot[2 * cell] < column ? RIGHT : LEFT);
    while (spot[2 * cell + 1] !== row) this.step(cell, spot[2 * cell + 1] < row ? UP : DOWN);
  }

  /**
   * Fiduccia and Mattheyses' update for the cells on both sides of the line that `cell` is about to cross.
   * Returns its own gain at the line after that. Fixed pins count twice, as they never leave a side empty.
   */
  private cross(cell: number, direction: number): number {
    const { netStart, nets, cellStart, cells, weight, fixed } = this.nets;
    const { spot } = this;
    const axis = direction >> 1;
    const sign = direction & 1 ? 1 : -1;
    const from = spot[2 * cell + axis];
    let onward = 0;
    for (let at = netStart[cell], last = netStart[cell + 1]; at < last; at++) {
      const net = nets[at];
      const start = cellStart[net];
      const end = cellStart[net + 1];
      if (end - start === 2 && fixed[4 * net] === NO_PIN) {
        // Most nets join two cells, and nothing else.
        const other = cells[start] + cells[start + 1] - cell;
        const distance = sign * (spot[2 * other + axis] - from);
        onward += distance > 1 ? weight[net] : -weight[net];
        if (distance >>> 1 === 0)
          this.raise(other, direction ^ distance, (distance === 0 ? 2 : -2) * weight[net]);
        continue;
      }
      const rear = sign * (fixed[4 * net + (direction ^ 1)] - from);
      const front = sign * (fixed[4 * net + direction] - from);
      let behind = 0;
      let beyond = 0;
      let near = 0;
      for (let member = start; member < end; member++) {
        const distance = sign * (spot[2 * cells[member] + axis] - from);
        behind += (distance - 1) >>> 31;
        beyond += (1 - distance) >>> 31;
        near += ((distance >>> 1) - 1) >>> 31;
      }
      if (end - start - beyond === 1 && rear > 1) onward += weight[net];
      if (beyond === 0 && front <= 1) onward -= weight[net];
      if (near === 1) continue;
      const ahead = end - start - behind + (front > 0 ? 2 : 0);
      if (rear <= 0) behind += 2;
      const toFollow = (behind === 2 ? 1 : 0) + (ahead === 0 ? 1 : 0);
      const toReturn = (ahead === 1 ? 1 : 0) + (behind === 1 ? 1 : 0);
      if (toFollow + toReturn === 0) continue;
      for (let member = start; member < end; member++) {
        const other = cells[member];
        const distance = sign * (spot[2 * other + axis] - from);
        if (other === cell || distance >>> 1 !== 0) continue;
        this.raise(other, direction ^ distance, weight[net] * (distance === 0 ? toFollow : -toReturn));
      }
    }
    return onward;
  }

  private raise(cell: number, direction: number, amount: number): void {
    const item = 4 * cell + direction;
    const queue = 4 * this.bin[cell] + direction;
    this.gain[item] += amount;
    this.bestGains[queue] = NaN;
    this.lists?.set(item, queue, this.gain[item]);
  }

  /** Adds one axis of a net to `length` and to the gains of its cells. */
  private measure(net: number, axis: number): void {
    const { cellStart, cells, weight, fixed } = this.nets;
    const { spot, gain } = this;
    for (let direction = 2 * axis; direction < 2 * axis + 2; direction++) {
      const sign = direction & 1 ? 1 : -1;
      let edge = sign * fixed[4 * net + direction];
      let alone = false;
      for (let at = cellStart[net]; at < cellStart[net + 1]; at++) {
        const index = sign * spot[2 * cells[at] + axis];
        if (index >= edge) alone = index > edge;
        edge = Math.max(edge, index);
      }
      this.length += sign * weight[net] * this.grid.centres[axis][Math.abs(edge)];
      for (let at = cellStart[net]; at < cellStart[net + 1]; at++) {
        if (sign * spot[2 * cells[at] + axis] !== edge) continue;
        gain[4 * cells[at] + direction] -= weight[net];
        if (alone) gain[4 * cells[at] + (direction ^ 1)] += weight[net];
      }
    }
  }

  private rank(cell: number): void {
    for (let direction = 0; this.lists && direction < 4; direction++)
      this.lists.set(4 * cell + direction, 4 * this.bin[cell] + direction, this.gain[4 * cell + direction]);
  }

  private link(cell: number, bin: number): void {
    const head = this.first[bin];
    this.bin[cell] = bin;
    this.next[cell] = head;
    this.previous[cell] = -1;
    if (head >= 0) this.previous[head] = cell;
    this.first[bin] = cell;
    this.account(bin, this.grid.width[cell]);
  }

  private unlink(cell: number): void {
    const before = this.previous[cell];
    const after = this.next[cell];
    if (before >= 0) this.next[before] = after;
    else this.first[this.bin[cell]] = after;
    if (after >= 0) this.previous[after] = before;
    this.account(this.bin[cell], -this.grid.width[cell]);
  }

  private account(bin: number, length: number): void {
    this.bins.add(bin, length);
    for (let at = 4 * bin; at < 4 * bin + 4; at++) this.bestGains[at] = NaN;
  }
}

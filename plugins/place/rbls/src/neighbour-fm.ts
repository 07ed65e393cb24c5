import { RIGHT, UP } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import type { Journal } from './journal.js';

/** A pass ends after this many moves that did not beat its best; a thorough one, times the root of the cells in a bin. */
const PATIENCE = 6;
/** In a large bin, only so many of the cells of most gain are asked whether they help the balance. */
const MOST_ASKED = 8;

/** Fiduccia–Mattheyses passes between neighbouring bins. */
export class NeighbourFm {
  /** Bins to look at, as a queue with no repeats. */
  private readonly pending = new Set<number>();
  private readonly trail: number[] = [];
  private readonly locked: Uint8Array;
  /** The mean weight of a net. */
  private readonly unit: number;

  constructor(
    private readonly cells: BinnedCells,
    private readonly journal: Journal,
    /** Lengths closer than this are equal. */
    private readonly noise: number,
  ) {
    this.locked = new Uint8Array(cells.bin.length);
    this.unit = cells.nets.weight.reduce((sum, weight) => sum + weight, 0) / cells.nets.count || 1;
  }

  /** Asks for passes between the bin and its four neighbours. */
  disturb(bin: number): void {
    const { grid } = this.cells;
    if (grid.columnOf(bin) > 0) this.pending.add(2 * (bin - 1));
    if (grid.columnOf(bin) < grid.columns - 1) this.pending.add(2 * bin);
    if (grid.rowOf(bin) > 0) this.pending.add(2 * (bin - grid.columns) + 1);
    if (grid.rowOf(bin) < grid.rows - 1) this.pending.add(2 * bin + 1);
  }

  /**
   * Runs passes until none of the disturbed pairs improves. Unless `thorough`, a pass gives up before it would cut
   * more than one net beyond its best: after a small move, such a pass hardly ever gains, and undoing it costs most.
   */
  run({ thorough = false } = {}): void {
    const { grid } = this.cells;
    const patience = PATIENCE * (thorough ? Math.sqrt(grid.cells.length / grid.count) : 1);
    const depth = thorough ? Infinity : this.unit;
    for (const pair of this.pending) {
      this.pending.delete(pair);
      const low = pair >> 1;
      const direction = pair & 1 ? UP : RIGHT;
      const high = grid.neighbour(low, direction);
      if (!this.pass(low, high, direction, patience, depth)) continue;
      this.disturb(low);
      this.disturb(high);
    }
  }

  /** Moves cells across one by one, and keeps the shortest state that is no further out of bounds than the first. */
  private pass(low: number, high: number, direction: number, patience: number, depth: number): boolean {
    const { cells, trail, locked } = this;
    const pitch = cells.grid.pitch(cells.grid.rowOf(low), direction);
    const allowed = cells.violation + this.noise;
    let shortest = cells.length - this.noise;
    let kept = 0;
    let moves = 0;
    while (moves < kept + patience) {
      const cell = this.choose(low, high, direction, cells.violation > allowed);
      if (cell < 0) break;
      const way = cells.bin[cell] === low ? direction : direction ^ 1;
      if (cells.length - (cells.gain[4 * cell + way] + depth) * pitch > shortest) break;
      this.journal.note(cell);
      cells.step(cell, way);
      locked[cell] = 1;
      trail[moves++] = cell;
      if (cells.length >= shortest || cells.violation > allowed) continue;
      shortest = cells.length - this.noise;
      kept = moves;
    }
    while (moves > 0) {
      const cell = trail[--moves];
      locked[cell] = 0;
      if (moves >= kept) cells.step(cell, cells.bin[cell] === low ? direction : direction ^ 1);
    }
    return kept > 0;
  }

  /** The unlocked cell of most gain. While the pair is out of balance, only a move that helps will do. */
  private choose(low: number, high: number, direction: number, unbalanced: boolean): number {
    const { cells } = this;
    const { gain, grid, bins, rows } = cells;
    let best = -1;
    let most = -Infinity;
    for (let side = 0; side < 2; side++) {
      const from = side === 0 ? low : high;
      const to = low + high - from;
      const way = direction ^ side;
      let asked = 0;
      for (let cell = cells.firstCandidate(from, way); cell >= 0; cell = cells.nextCandidate(cell, way)) {
        if (this.locked[cell]) continue;
        if (cells.ranked && (asked++ === MOST_ASKED || gain[4 * cell + way] <= most)) break;
        if (gain[4 * cell + way] < most) continue;
        if (unbalanced) {
          const width = grid.width[cell];
          let worse = bins.worsening(from, to, width);
          if (direction === UP) worse += rows.worsening(grid.rowOf(from), grid.rowOf(to), width);
          if (worse >= 0) continue;
        }
        best = cell;
        most = gain[4 * cell + way];
      }
    }
    return best;
  }
}

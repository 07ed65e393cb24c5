import { clamp, firstIndex, footprints, movableCells } from '@cellwright/design';
import type { Design, Placement } from '@cellwright/design';
import { FreeRows } from './free-rows.js';

/** Sorts cells by a coordinate of their centres, in place. Ties keep their order. */
export function sortByCentre(cells: number[], corner: Float64Array, size: Float64Array): number[] {
  return cells.sort((a, b) => corner[a] - corner[b] + (size[a] - size[b]) / 2);
}

/**
 * The rows as whole lines, for placers that think of a row as a sequence of cells. A lane is all the free
 * segments at one height, end to end. Cells laid in it may straddle an obstacle or miss the sites, which a
 * legalizer then mends.
 */
export class Lanes {
  readonly count: number;
  readonly y: number[];
  /** The free length of each lane. */
  readonly capacity: number[];
  /** The length of lane that each cell takes. */
  readonly length: Float64Array;
  private readonly rows: FreeRows;

  constructor(
    private readonly design: Design,
    /** The placement that the methods read and write. */
    readonly placement: Placement,
  ) {
    this.rows = new FreeRows(design, placement);
    this.count = this.rows.count;
    this.y = Array.from(this.rows.index.levelY);
    this.capacity = Array.from(this.rows.length);
    const { width, height } = footprints(design);
    this.length = width.map((wide, cell) => (wide * height[cell]) / this.rows.height);
  }

  nearest(y: number): number {
    return firstIndex(this.count - 1, (lane) => y <= (this.y[lane] + this.y[lane + 1]) / 2);
  }

  /** The movable cells that are nearest to each lane, from left to right. */
  members(): number[][] {
    const members = this.y.map((): number[] => []);
    for (const cell of movableCells(this.design)) members[this.nearest(this.placement.y[cell])].push(cell);
    return members.map((cells) => this.sort(cells));
  }

  /** Sorts the cells from left to right, in place. */
  sort(cells: number[]): number[] {
    return sortByCentre(cells, this.placement.x, this.design.cells.width);
  }

  load(cells: Iterable<number>): number {
    let load = 0;
    for (const cell of cells) load += this.length[cell];
    return load;
  }

  /** Lays the cells in order over the whole lane, with the white space shared among them. */
  spread(lane: number, cells: readonly number[]): void {
    const stretch = this.capacity[lane] / (this.load(cells) || 1);
    let along = 0;
    for (const cell of cells) {
      this.put(cell, lane, (along + this.length[cell] / 2) * stretch);
      along += this.length[cell];
    }
  }

  /** Lays the cells in order without overlap, as near as they can be to where they are (least squares). */
  settle(lane: number, cells: readonly number[]): void {
    const spare = this.capacity[lane] - this.load(cells);
    if (spare <= 0) return this.spread(lane, cells);
    // Neighbours that would overlap form a run, whose cells all have the same white space to their left.
    const runs: { cells: number; gaps: number }[] = [];
    let packed = 0;
    for (const cell of cells) {
      const centre = this.rows.offsetOf(lane, this.placement.x[cell] + this.design.cells.width[cell] / 2);
      const run = { cells: 1, gaps: centre - this.length[cell] / 2 - packed };
      for (
        let last = runs.at(-1);
        last && last.gaps * run.cells > run.gaps * last.cells;
        last = runs.at(-1)
      ) {
        run.cells += last.cells;
        run.gaps += last.gaps;
        runs.pop();
      }
      runs.push(run);
      packed += this.length[cell];
    }
    let at = (packed = 0);
    for (const run of runs) {
      for (const end = at + run.cells; at < end; packed += this.length[cells[at++]])
        this.put(
          cells[at],
          lane,
          clamp(run.gaps / run.cells, 0, spare) + packed + this.length[cells[at]] / 2,
        );
    }
  }

  /**
   * Cuts a sequence into a piece for each lane in each of `strips` vertical strips, so that all lanes end equally
   * full. It runs up the first strip, down the second, and so on. The result is indexed by lane, then by strip.
   */
  deal(sequence: ArrayLike<number> & Iterable<number>, strips: number): number[][][] {
    const pieces = this.y.map((): number[][] => []);
    const loads = this.y.map(() => 0);
    const total = this.load(sequence);
    const fill = total / this.capacity.reduce((sum, capacity) => sum + capacity, 0);
    let [next, dealt] = [0, 0];
    for (let strip = 0; strip < strips; strip++) {
      const share = (strip + 1) / strips;
      const needs = this.capacity.map((capacity, lane) => Math.max(0, fill * capacity * share - loads[lane]));
      let needed = needs.reduce((sum, need) => sum + need, 0);
      for (let step = 0; step < this.count; step++) {
        const lane = strip % 2 === 0 ? step : this.count - 1 - step;
        const isLast = strip === strips - 1 && step === this.count - 1;
        // Rounding to whole cells leaves an error, which the rest of the strip shares.
        const goal = dealt + (total * share - dealt) * Math.min(1, needs[lane] / needed || 0);
        const piece: number[] = [];
        while (next < sequence.length && (isLast || dealt + this.length[sequence[next]] / 2 < goal)) {
          piece.push(sequence[next]);
          loads[lane] += this.length[sequence[next]];
          dealt += this.length[sequence[next++]];
        }
        pieces[lane].push(piece);
        needed = Math.max(0, needed - needs[lane]);
      }
    }
    return pieces;
  }

  private put(cell: number, lane: number, centre: number): void {
    this.placement.x[cell] = this.rows.xAt(lane, centre) - this.design.cells.width[cell] / 2;
    this.placement.y[cell] = this.y[lane];
  }
}

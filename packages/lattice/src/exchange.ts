import type { BinLayout } from './bin-layout.js';
import type { Objective } from './objective.js';

/** Names a cell of the bin to join the exchange, or -1. */
export type Recruiter = (bin: number) => number;

/** Cells that cross between two bins, either way: a move, a swap, or one group for another. */
export class Exchange {
  readonly cells: Int32Array;
  count = 0;
  from = 0;
  to = 0;
  /** The length that passes from `from` to `to`, less what comes back. */
  private flow = 0;
  /** x and y of where each of `cells` goes. */
  private readonly places: Float64Array;

  constructor(
    private readonly layout: BinLayout,
    private readonly objective: Objective,
    mostCells: number,
  ) {
    this.cells = new Int32Array(mostCells);
    this.places = new Float64Array(2 * mostCells);
  }

  /** Starts afresh with one cell bound for `bin`. False if it is there already, or nothing can be. */
  open(cell: number, bin: number): boolean {
    this.from = this.layout.binOf[cell];
    this.to = bin;
    this.count = this.flow = 0;
    return bin !== this.from && this.layout.grid.capacity[bin] > 0 && this.add(cell);
  }

  has(cell: number): boolean {
    for (let at = 0; at < this.count; at++) if (this.cells[at] === cell) return true;
    return false;
  }

  /** Sends a cell of either bin to the other. False for -1, for a cell that goes already, and for one too many. */
  add(cell: number): boolean {
    if (cell < 0 || this.count === this.cells.length || this.has(cell)) return false;
    this.cells[this.count++] = cell;
    this.flow += this.layout.binOf[cell] === this.from ? this.layout.size[cell] : -this.layout.size[cell];
    return true;
  }

  /** Sends cells out of whichever bin would be too full, until neither is. False if that fails. */
  balance(recruit: Recruiter): boolean {
    while (!this.layout.allows(this.from, this.to, this.flow)) {
      if (!this.add(recruit(this.flow > 0 ? this.to : this.from))) return false;
    }
    return true;
  }

  /** Proposes the exchange to the objective, and returns what it adds. Then `commit` it, or have it discarded. */
  change(): number {
    const { places } = this;
    this.findPlaces();
    for (let at = 0; at < this.count; at++)
      this.objective.propose(this.cells[at], places[2 * at], places[2 * at + 1]);
    return this.objective.change();
  }

  commit(): void {
    this.objective.commit();
    for (let at = 0; at < this.count; at++)
      this.layout.move(this.cells[at], this.destination(this.cells[at]));
  }

  copy(other: Exchange): void {
    for (let at = 0; at < other.count; at++) this.cells[at] = other.cells[at];
    this.count = other.count;
    this.from = other.from;
    this.to = other.to;
    this.flow = other.flow;
  }

  /** At true places, the first cell to go one way takes the place of the first to come back, and so on. Others get the bin's centre. */
  private findPlaces(): void {
    const { cells, places, count } = this;
    const { grid, binOf, keepsPlaces } = this.layout;
    const { xy } = this.objective;
    for (let at = 0; at < count; at++) {
      const bin = this.destination(cells[at]);
      places[2 * at] = grid.x[bin];
      places[2 * at + 1] = grid.y[bin];
    }
    for (let out = 0, back = 0; keepsPlaces; out++, back++) {
      while (out < count && binOf[cells[out]] !== this.from) out++;
      while (back < count && binOf[cells[back]] === this.from) back++;
      if (out >= count || back >= count) return;
      for (let axis = 0; axis < 2; axis++) {
        places[2 * out + axis] = xy[2 * cells[back] + axis];
        places[2 * back + axis] = xy[2 * cells[out] + axis];
      }
    }
  }

  private destination(cell: number): number {
    return this.layout.binOf[cell] === this.from ? this.to : this.from;
  }
}

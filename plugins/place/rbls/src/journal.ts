import type { BinnedCells } from '@cellwright/bins';

/** Where cells were at the last `keep`, so that the search can go back there. */
export class Journal {
  /** The cells that have moved since. */
  private readonly moved: number[] = [];
  /** By cell: the bin that it was in, or -1 if it has not moved. */
  private readonly origin: Int32Array;

  constructor(private readonly cells: BinnedCells) {
    this.origin = new Int32Array(cells.bin.length).fill(-1);
  }

  /** Call it before the cell moves. */
  note(cell: number): void {
    if (this.origin[cell] >= 0) return;
    this.origin[cell] = this.cells.bin[cell];
    this.moved.push(cell);
  }

  /** Adds the bins that have lost or gained a cell, and returns the set. */
  addChangedBins(bins: Set<number>): Set<number> {
    const { bin } = this.cells;
    for (const cell of this.moved)
      if (bin[cell] !== this.origin[cell]) bins.add(bin[cell]).add(this.origin[cell]);
    return bins;
  }

  keep(): void {
    for (const cell of this.moved) this.origin[cell] = -1;
    this.moved.length = 0;
  }

  undo(): void {
    for (const cell of this.moved) this.cells.moveTo(cell, this.origin[cell]);
    this.keep();
  }
}

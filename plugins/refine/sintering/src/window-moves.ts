import type { Random } from '@cellwright/kernel';
import { Exchanges } from '@cellwright/model';
import type { DetailModel } from '@cellwright/model';

/** How often a cell that aims at another is pushed in beside it, instead of being exchanged with it. */
const INSERTIONS = 0.2;
const SAMPLES = 2000;

/** Random moves of a cell within a window round it. */
export class WindowMoves {
  private readonly exchanges: Exchanges;
  private readonly width: number;

  constructor(
    private readonly model: DetailModel,
    private readonly size: { readonly width: number; readonly rows: number },
    private readonly random: Random,
  ) {
    const { cells, design } = model.layout;
    this.exchanges = new Exchanges(model);
    this.width = (size.width * cells.reduce((sum, cell) => sum + design.cells.width[cell], 0)) / cells.length;
  }

  /** What a move that lengthens the wires adds on average, or 0 if none was met. */
  meanRise(): number {
    const { layout, moves } = this.model;
    let [total, count] = [0, 0];
    for (let sample = 0; sample < SAMPLES && layout.cells.length > 0; sample++) {
      const rise = this.propose(layout.cells[this.random.int(layout.cells.length)]);
      moves.discard();
      if (rise <= 0 || rise === Infinity) continue;
      total += rise;
      count++;
    }
    return total / Math.max(1, count);
  }

  /** Leaves a step in `model.moves`, and returns what it would add to the wirelength: Infinity if there is no room. */
  propose(cell: number): number {
    const { layout, moves } = this.model;
    const { index, placement, design } = layout;
    const level = index.level[layout.segment[cell]] + Math.round((this.random.next() - 0.5) * this.size.rows);
    if (level < 0 || level >= index.levels) return Infinity;
    const reach = this.width + design.cells.width[cell];
    const x = placement.x[cell] + design.cells.width[cell] / 2 + (this.random.next() - 0.5) * reach;
    const segment = index.segmentNear(level, x);
    const site = Math.floor((x - index.x0[segment]) / index.siteWidth[segment]);
    const other = layout.cellAt(segment, site);
    const exchange = other >= 0 && other !== cell && this.random.next() >= INSERTIONS;
    const fits = exchange
      ? this.exchanges.swap(cell, other)
      : this.exchanges.move(cell, segment, site - (layout.width[cell] >> 1));
    return fits ? moves.change() : Infinity;
  }
}

import type { DetailModel, Moves, NetPulls, RowLayout } from '@cellwright/model';
import { ExchangePlanner } from './exchange.js';
import type { Run } from './exchange.js';

/** The most cells that are given in exchange for one. */
const MAX_RUN = 3;

/**
 * Finds the best exchange for one cell. Each candidate passes three sieves of rising cost: the pulls on
 * the exchanged cells, the pulls on all cells once room is made, and the exact change.
 */
export class ExchangeSearch {
  private readonly layout: RowLayout;
  private readonly moves: Moves;
  private readonly planner: ExchangePlanner;
  private readonly reach: number;
  private readonly ours: Run = { first: -1, last: -1 };
  private readonly theirs: Run = { first: -1, last: -1 };
  private cell = -1;
  private targetX = 0.5;
  private bestChange = 0.5;
  /** The best step so far, as cell, segment and site for each move in turn. */
  private readonly best: Int32Array;
  private bestCount = 0;

  constructor(
    model: DetailModel,
    private readonly pulls: NetPulls,
    options: { readonly cells: number; readonly push: number },
  ) {
    this.layout = model.layout;
    this.moves = model.moves;
    this.planner = new ExchangePlanner(model, options.push);
    this.reach = options.cells;
    this.best = new Int32Array(3 * model.layout.cells.length);
  }

  begin(cell: number, targetX: number): void {
    this.cell = cell;
    this.targetX = targetX;
    this.bestChange = -this.moves.noise;
    this.bestCount = 0;
  }

  /** Tries the cells and gaps round `x` on a level, if there is such a level. */
  tryNear(level: number, x: number): void {
    const { layout, cell } = this;
    if (level < 0 || level >= layout.index.levels) return;
    const segment = layout.index.segmentNear(level, x);
    if (!layout.accepts(segment, cell) || this.pull(cell, segment, this.targetX) >= this.bestChange) return;
    let left = layout.cellBefore(segment, layout.siteAt(segment, cell, x) + (layout.width[cell] >> 1));
    let count = this.reach;
    for (let back = 0; back <= this.reach && left >= 0; back++, count++) left = layout.previous[left];
    for (; ; count--) {
      if (left !== cell) this.tryGap(segment, left);
      left = layout.after(segment, left);
      if (left < 0 || count === 0) return;
      if (left !== cell) this.trySwaps(segment, left);
    }
  }

  commitBest(): void {
    const { best, moves } = this;
    if (this.bestCount === 0) return;
    for (let at = 0; at < 3 * this.bestCount; at += 3) moves.add(best[at], best[at + 1], best[at + 2]);
    moves.commit();
  }

  private tryGap(segment: number, left: number): void {
    const { layout, cell, ours } = this;
    // With pushing, the cell can end anywhere that it still covers the gap.
    const from = layout.xAt(segment, cell, layout.gapStart(left));
    const right = layout.after(segment, left);
    const end = layout.gapEnd(segment, right === cell ? layout.next[cell] : right);
    const to = layout.xAt(segment, cell, end - layout.width[cell]);
    if (this.pull(cell, segment, nearest(this.targetX, from, to - from)) >= this.bestChange) return;
    ours.first = ours.last = cell;
    this.judge(this.planner.insert(ours, segment, left, this.targetX));
  }

  /** The cell for `other`; for `other` and the next few, if it is wider; with a neighbour, if it is narrower. */
  private trySwaps(segment: number, other: number): void {
    const { layout, cell, ours, theirs } = this;
    const { x } = layout.placement;
    const { width } = layout.design.cells;
    const home = layout.segment[cell];
    // The narrower of the two can lie anywhere along the wider.
    const spare = width[other] - width[cell];
    const ourPull = this.pull(cell, segment, nearest(this.targetX, x[other], spare));
    if (ourPull >= 0) return;
    let estimate = ourPull + this.pull(other, home, nearest(x[other], x[cell], -spare));
    ours.first = ours.last = cell;
    theirs.first = theirs.last = other;
    this.tryExchange(estimate);

    if (spare > 0) {
      if (estimate >= this.bestChange) return;
      const before = layout.previous[cell];
      const after = layout.next[cell];
      if (after >= 0 && after !== other && width[after] < 2 * spare) {
        ours.last = after;
        this.tryExchange(estimate + this.pull(after, segment, x[other] + width[cell]));
        ours.last = cell;
      }
      if (before >= 0 && before !== other && width[before] < 2 * spare) {
        ours.first = before;
        this.tryExchange(estimate + this.pull(before, segment, x[other]));
      }
      return;
    }
    for (let size = 1, filled = width[other]; size < MAX_RUN; size++) {
      const next = layout.next[theirs.last];
      if (next < 0 || next === cell || width[next] >= 2 * (width[cell] - filled)) return;
      estimate += this.pull(next, home, x[cell] + filled);
      filled += width[next];
      theirs.last = next;
      this.tryExchange(estimate);
    }
  }

  private tryExchange(estimate: number): void {
    if (estimate < this.bestChange) this.judge(this.planner.exchange(this.ours, this.theirs, this.targetX));
  }

  /** Remembers the planned step if it is the best so far, and takes it back. */
  private judge(planned: boolean): void {
    const { moves, best } = this;
    if (planned && this.pullOnStep() < this.bestChange) {
      const change = moves.change();
      if (change < this.bestChange) {
        this.bestChange = change;
        this.bestCount = moves.count;
        for (let at = 0; at < moves.count; at++) {
          best[3 * at] = moves.cell[at];
          best[3 * at + 1] = moves.segment[at];
          best[3 * at + 2] = moves.site[at];
        }
      }
    }
    moves.discard();
  }

  private pullOnStep(): number {
    const { cell, segment, site, count } = this.moves;
    let sum = 0;
    for (let at = 0; at < count; at++) {
      sum += this.pull(cell[at], segment[at], this.layout.xAt(segment[at], cell[at], site[at]));
    }
    return sum;
  }

  private pull(cell: number, segment: number, x: number): number {
    return this.pulls.change(cell, x, this.layout.index.y[segment], this.layout.orientationIn(segment, cell));
  }
}

/** The point nearest to `x` between `from` and `from + span`, where `span` may be negative. */
function nearest(x: number, from: number, span: number): number {
  const low = span < 0 ? from + span : from;
  const high = span < 0 ? from : from + span;
  return x < low ? low : x > high ? high : x;
}

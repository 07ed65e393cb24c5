import { clamp } from '@cellwright/model';
import type { DetailModel, Moves, RowLayout } from '@cellwright/model';

/** Neighbouring cells of one segment, from `first` to `last`. */
export interface Run {
  first: number;
  last: number;
}

/**
 * Turns "these cells go there" into legal moves, pushing neighbours aside where the hole is too narrow.
 * A method that returns false has left a partial step in `moves`, to be discarded.
 */
export class ExchangePlanner {
  private readonly layout: RowLayout;
  private readonly moves: Moves;
  /** The hole being filled: its segment, the cells on either side of it, and its sites. */
  private segment = 0;
  private left = -1;
  private right = -1;
  private start = 0;
  private end = 0;
  /** A cell that leaves and is not replaced, so that others may be pushed over its sites. */
  private vacated = -1;

  constructor(
    { layout, moves }: DetailModel,
    private readonly maxPush: number,
  ) {
    this.layout = layout;
    this.moves = moves;
  }

  /** Puts the cell `run.first` into the gap to the right of `left`, as near to `x` as there is room. */
  insert(run: Run, segment: number, left: number, x: number): boolean {
    const { layout } = this;
    this.vacated = run.first;
    this.segment = segment;
    this.left = left === run.first ? layout.previous[left] : left;
    const right = layout.after(segment, left);
    this.right = right === run.first ? layout.next[right] : right;
    this.start = layout.gapStart(this.left);
    this.end = layout.gapEnd(segment, this.right);
    return this.fill(run, x);
  }

  /** Puts each of two runs, which share no cell, in the other's place. `ours` gets as near to `x` as it can. */
  exchange(ours: Run, theirs: Run, x: number): boolean {
    this.vacated = -1;
    this.openHole(ours, theirs);
    if (!this.fill(theirs, this.layout.placement.x[theirs.first])) return false;
    this.openHole(theirs, ours);
    return this.fill(ours, x);
  }

  /** A gap beside a cell that is moving too belongs to neither hole, which keeps the two from colliding. */
  private openHole({ first, last }: Run, other: Run): void {
    const { layout, moves } = this;
    const left = (this.left = layout.previous[first]);
    const right = (this.right = layout.next[last]);
    this.segment = layout.segment[first];
    const leftMoves = left === other.last || (left >= 0 && moves.has(left));
    const rightMoves = right === other.first || (right >= 0 && moves.has(right));
    this.start = leftMoves ? layout.site[first] : layout.gapStart(left);
    this.end = rightMoves ? layout.end(last) : layout.gapEnd(this.segment, right);
  }

  private fill(run: Run, x: number): boolean {
    const { layout, moves, segment, start, end } = this;
    const stop = layout.next[run.last];
    let width = 0;
    for (let cell = run.first; cell !== stop; cell = layout.next[cell]) {
      if (!layout.accepts(segment, cell)) return false;
      width += layout.widthIn(segment, cell);
    }
    let lowest = start;
    let highest = end - width;
    if (highest < lowest) {
      const lacking = lowest - highest;
      lowest = start - this.room(run, -1, lacking);
      highest += this.room(run, 1, lacking);
      if (highest < lowest) return false;
    }
    let site = clamp(layout.siteAt(segment, run.first, x), lowest, highest);
    if (site < start) this.pushLeft(site);
    for (let cell = run.first; cell !== stop; cell = layout.next[cell]) {
      moves.add(cell, segment, site);
      site += layout.widthIn(segment, cell);
    }
    if (site > end) this.pushRight(site);
    return true;
  }

  /** How many sites, up to `wanted`, pushing can win on the left (-1) or the right (1) of the hole. */
  private room(run: Run, side: number, wanted: number): number {
    const { layout } = this;
    const links = side < 0 ? layout.previous : layout.next;
    let cell = side < 0 ? this.left : this.right;
    let room = 0;
    if (cell < 0 || this.isMoving(cell, run)) return 0;
    for (let pushed = 0; pushed < this.maxPush && cell >= 0 && room < wanted; pushed++) {
      const beyond = this.step(links, cell);
      if (beyond >= 0 && this.isMoving(beyond, run)) break;
      room +=
        side < 0
          ? layout.site[cell] - layout.gapStart(beyond)
          : layout.gapEnd(this.segment, beyond) - layout.end(cell);
      cell = beyond;
    }
    return Math.min(room, wanted);
  }

  private pushLeft(edge: number): void {
    const { layout } = this;
    for (
      let cell = this.left;
      cell >= 0 && layout.end(cell) > edge;
      cell = this.step(layout.previous, cell)
    ) {
      edge -= layout.width[cell];
      this.moves.add(cell, this.segment, edge);
    }
  }

  private pushRight(edge: number): void {
    const { layout } = this;
    for (let cell = this.right; cell >= 0 && layout.site[cell] < edge; cell = this.step(layout.next, cell)) {
      this.moves.add(cell, this.segment, edge);
      edge += layout.width[cell];
    }
  }

  private step(links: Int32Array, cell: number): number {
    const beyond = links[cell];
    return beyond >= 0 && beyond === this.vacated ? links[beyond] : beyond;
  }

  /** A walk along the row meets a run at one of its ends. */
  private isMoving(cell: number, run: Run): boolean {
    return cell === run.first || cell === run.last || this.moves.has(cell);
  }
}

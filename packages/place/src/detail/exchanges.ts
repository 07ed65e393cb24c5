import { clamp } from '@cellwright/design';
import type { DetailModel } from './passes.js';

/** The most neighbours that are pushed aside, each way, to make room for one cell. */
const MOST_PUSHED = 3;

/**
 * Adds to `model.moves` the step that moves one cell or exchanges two, whatever their widths: neighbours are pushed
 * along the row where the gap is too small. A method that returns false found no room, and leaves no step behind.
 */
export class Exchanges {
  /** The cell whose place counts as empty, or -1. */
  private vacated = -1;

  constructor(private readonly model: DetailModel) {}

  move(cell: number, segment: number, site: number): boolean {
    const { layout } = this.model;
    this.vacated = cell;
    const before = layout.cellBefore(segment, site);
    const left = before === cell ? layout.previous[cell] : before;
    const right = this.skip(layout.after(segment, left), layout.next);
    return this.seat(cell, segment, site, left, right, -1) || this.giveUp();
  }

  swap(a: number, b: number): boolean {
    const { layout, moves } = this.model;
    const { segment, site, previous, next } = layout;
    if (a === b) return false;
    if (next[a] === b || next[b] === a) {
      moves.add(a, segment[b], layout.swapSite(a, b));
      moves.add(b, segment[a], layout.swapSite(b, a));
      return true;
    }
    this.vacated = -1;
    const seated =
      this.seat(a, segment[b], site[b], previous[b], next[b], b) &&
      this.seat(b, segment[a], site[a], previous[a], next[a], a);
    return seated || this.giveUp();
  }

  /** Puts the cell between `left` and `right`, as near to `wanted` as it can with the least pushing. */
  private seat(
    cell: number,
    segment: number,
    wanted: number,
    left: number,
    right: number,
    other: number,
  ): boolean {
    const { layout, moves } = this.model;
    const { previous, next, site, width } = layout;
    if (!layout.accepts(segment, cell)) return false;
    const wide = layout.widthIn(segment, cell);
    const start = layout.gapStart(left);
    const end = layout.gapEnd(segment, right);
    // Widen the stretch a cell at a time, on each side in turn, until its gaps add up to the cell.
    let first = left;
    let last = right;
    let roomLeft = 0;
    let room = end - start;
    for (let step = 0; ; step++) {
      if (this.isBusy(first, cell, other) || this.isBusy(last, cell, other)) return false;
      if (room >= wide) break;
      if (step === 2 * MOST_PUSHED) return false;
      if (step % 2 === 0 && last >= 0) {
        const from = layout.end(last);
        last = this.skip(next[last], next);
        room += layout.gapEnd(segment, last) - from;
      } else if (step % 2 === 1 && first >= 0) {
        const to = site[first];
        first = this.skip(previous[first], previous);
        const gap = Math.min(wide - room, to - layout.gapStart(first));
        room += gap;
        roomLeft += gap;
      }
    }
    const at = end - start >= wide ? clamp(wanted, start, end - wide) : start - roomLeft;
    moves.add(cell, segment, at);
    for (let pushed = left, edge = at; pushed >= 0 && layout.end(pushed) > edge;) {
      edge -= width[pushed];
      moves.add(pushed, segment, edge);
      pushed = this.skip(previous[pushed], previous);
    }
    for (let pushed = right, edge = at + wide; pushed >= 0 && site[pushed] < edge;) {
      moves.add(pushed, segment, edge);
      edge += width[pushed];
      pushed = this.skip(next[pushed], next);
    }
    return true;
  }

  /** The gaps beside a cell that is part of the step are not what they seem. */
  private isBusy(neighbour: number, cell: number, other: number): boolean {
    return neighbour >= 0 && (neighbour === cell || neighbour === other || this.model.moves.has(neighbour));
  }

  private skip(cell: number, links: Int32Array): number {
    return cell >= 0 && cell === this.vacated ? links[cell] : cell;
  }

  private giveUp(): false {
    this.model.moves.discard();
    return false;
  }
}

import type { TimingSummary } from '@cellwright/kernel';
import type { Journal } from './journal.js';
import { Worklist } from './worklist.js';

/** Slots of a block's totals: the least slack, the sums of the negative slacks and of their squares, their number. */
const TOTALS = 4;

/**
 * The endpoints' slacks, with totals for blocks of them. A block is summed afresh when a slack in it changes, so
 * the summary is cheap and has the same bits however the placement was reached.
 */
export class Scoreboard {
  private readonly block: number;
  private readonly changed: Worklist;

  /** It takes `Scoreboard.slots(count)` of the journal's slots from `base` on. */
  constructor(
    private readonly journal: Journal,
    private readonly base: number,
    private readonly count: number,
  ) {
    this.block = Scoreboard.blockFor(count);
    this.changed = new Worklist(this.block);
    journal.values.fill(NaN, base, base + count);
  }

  static slots(count: number): number {
    return count + TOTALS * Scoreboard.blockFor(count);
  }

  /** The size of a block, which is also the most blocks that there are. */
  private static blockFor(count: number): number {
    return Math.ceil(Math.sqrt(count));
  }

  slack(endpoint: number): number {
    return this.journal.values[this.base + endpoint];
  }

  post(endpoint: number, slack: number): void {
    if (this.journal.set(this.base + endpoint, slack)) this.changed.add(Math.floor(endpoint / this.block));
  }

  /** Brings the totals up to date with what was posted. */
  settle(): void {
    const { journal, base, count, block } = this;
    for (let index = this.changed.take(); index >= 0; index = this.changed.take()) {
      let least = Infinity;
      let sum = 0;
      let squares = 0;
      let violating = 0;
      for (let endpoint = index * block; endpoint < Math.min(count, (index + 1) * block); endpoint++) {
        const slack = journal.values[base + endpoint];
        if (slack < least) least = slack;
        if (slack >= 0) continue;
        sum += slack;
        squares += slack * slack;
        violating++;
      }
      const at = base + count + TOTALS * index;
      journal.set(at, least);
      journal.set(at + 1, sum);
      journal.set(at + 2, squares);
      journal.set(at + 3, violating);
    }
  }

  summary(): TimingSummary {
    const { values } = this.journal;
    const summary = { wns: Infinity, tns: 0, squares: 0, violating: 0 };
    for (let first = 0, at = this.base + this.count; first < this.count; first += this.block, at += TOTALS) {
      summary.wns = Math.min(summary.wns, values[at]);
      summary.tns += values[at + 1];
      summary.squares += values[at + 2];
      summary.violating += values[at + 3];
    }
    return summary;
  }
}

import type { SlackSummary } from '@cellwright/model';

/** Vertex ids to a block. */
const BLOCK = 512;

/**
 * Totals of the endpoints' slacks, by blocks of vertices. A block is summed afresh when a slack in it has changed,
 * so the summary is cheap and has the same bits however the netlist was reached.
 */
export class Tally {
  private readonly blocks: (SlackSummary | undefined)[] = [];

  /** `slackAt` is Infinity for a vertex that is no endpoint. */
  constructor(private readonly slackAt: (id: number) => number) {}

  invalidate(id: number): void {
    const block = Math.floor(id / BLOCK);
    while (this.blocks.length <= block) this.blocks.push(undefined);
    this.blocks[block] = undefined;
  }

  summary(): SlackSummary {
    const total = { wns: Infinity, tns: 0, squares: 0, violating: 0 };
    for (let block = 0; block < this.blocks.length; block++) {
      const { wns, tns, squares, violating } = (this.blocks[block] ??= this.sum(block));
      total.wns = Math.min(total.wns, wns);
      total.tns += tns;
      total.squares += squares;
      total.violating += violating;
    }
    return total;
  }

  private sum(block: number): SlackSummary {
    const total = { wns: Infinity, tns: 0, squares: 0, violating: 0 };
    for (let id = block * BLOCK; id < (block + 1) * BLOCK; id++) {
      const slack = this.slackAt(id);
      total.wns = Math.min(total.wns, slack);
      if (slack >= 0) continue;
      total.tns += slack;
      total.squares += slack * slack;
      total.violating++;
    }
    return total;
  }
}

import { metropolis } from '@cellwright/graph';
import type { Random } from '@cellwright/kernel';
import { Exchange } from '@cellwright/lattice';
import type { BinSearch } from '@cellwright/lattice';

const MOST_CELLS = 3;
/** Moves between two looks at the time limit. */
const BATCH = 20_000;
/** A temperature ends early after this many draws for each unit of its work: the bins are too full for moves. */
const MOST_DRAWS = 10;

/** Sends each cell in turn to a random bin, alone or in exchange for cells there. */
export class RandomMoves {
  private readonly exchange: Exchange;
  private cell = 0;
  private tried = 0;
  private accepted = 0;

  constructor(
    private readonly search: BinSearch,
    private readonly random: Random,
    private readonly swapsOnly = false,
  ) {
    this.exchange = new Exchange(search.layout, search.objective, swapsOnly ? 2 : MOST_CELLS);
  }

  /** What a move would add to the cost. Nothing changes. */
  sampleRise(reach: number): number {
    if (!this.draw(reach)) return 0;
    const rise = this.exchange.change();
    this.search.objective.discard();
    return rise;
  }

  /** Tries moves until the objective has done `work` in all, and returns the share that was accepted. */
  async anneal(
    temperature: number,
    reach: number,
    work: number,
    proceed: () => Promise<boolean>,
  ): Promise<number> {
    const { objective } = this.search;
    this.tried = this.accepted = 0;
    for (
      let draws = MOST_DRAWS * (work - objective.work);
      draws > 0 && objective.work < work;
      draws -= BATCH
    ) {
      this.tryMoves(temperature, reach, work, Math.min(BATCH, draws));
      if (!(await proceed())) break;
    }
    return this.accepted / Math.max(1, this.tried);
  }

  private tryMoves(temperature: number, reach: number, work: number, draws: number): void {
    const { objective } = this.search;
    for (let draw = 0; draw < draws && objective.work < work; draw++) {
      if (!this.draw(reach)) continue;
      this.tried++;
      if (metropolis(this.exchange.change(), temperature, this.random)) {
        this.exchange.commit();
        this.accepted++;
      } else objective.discard();
    }
  }

  private draw(reach: number): boolean {
    const { exchange, random } = this;
    const { binOf, grid } = this.search.layout;
    const cell = (this.cell = (this.cell + 1) % binOf.length);
    if (!exchange.open(cell, grid.binNear(binOf[cell], reach, random))) return false;
    if (this.swapsOnly) return exchange.add(this.anyCellOf(exchange.to)) && exchange.balance(this.anyCellOf);
    if (random.next() < 0.5) exchange.add(this.anyCellOf(exchange.to));
    return exchange.balance(this.anyCellOf);
  }

  private readonly anyCellOf = (bin: number): number => {
    const members = this.search.layout.members[bin];
    return members.length > 0 ? members[this.random.int(members.length)] : -1;
  };
}

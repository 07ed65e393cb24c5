import { Random } from '@cellwright/kernel';
import { proposals } from './propose.js';
import { randomPoint, snapped } from './space.js';
import type { Dimension, Point } from './space.js';
import { ranked, standingsOf } from './standings.js';
import type { Candidate, Measured, Standing } from './standings.js';

export interface SearchSettings {
  readonly space: readonly Dimension[];
  /** By objective. */
  readonly better: readonly ('lower' | 'higher')[];
  /** How many runs in all. */
  readonly budget: number;
  /** Instance i is design `i % designs`, on the seed after `i / designs` others. */
  readonly designs: number;
  /** How many candidates are chosen at once. The result depends on this, and not on how many runs go at once. */
  readonly batch: number;
  /** `random` is the yardstick: no model, and every candidate runs once on every design. */
  readonly method: 'model' | 'random';
  readonly seed: number;
  /** Tried first. It may lack some coordinates. */
  readonly start?: readonly (number | undefined)[];
  /** The same text for points that come to the same flow. Undefined for one that cannot run. */
  readonly identify: (point: Point) => Promise<string | undefined>;
  readonly evaluate: (runs: readonly Run[]) => Promise<Measured[]>;
}

export interface Run {
  readonly point: Point;
  readonly instance: number;
}

export interface SearchResult {
  readonly candidates: readonly Candidate[];
  /** The best; or, for several objectives, the Pareto front in the order of the first. Empty if all failed. */
  readonly winners: readonly Candidate[];
}

/** One candidate in this many goes on to the next rung, which has twice the instances. */
const SURVIVAL = 6;
const RUNGS = 4;
/** The share of the budget that is kept for telling the best few apart. */
const FINAL_SHARE = 0.15;
const FINALISTS = 3;
/** After this many points in a row that are known or cannot run, the space is taken to be exhausted. */
const PATIENCE = 60;

/** Bayesian optimisation with successive halving: a model proposes flows, and only the promising ones run again. */
export async function search(settings: SearchSettings): Promise<SearchResult> {
  const { budget, batch, designs, method } = settings;
  const race = new Race(settings);
  const reserve = method === 'model' ? Math.floor(FINAL_SHARE * budget) : 0;
  const first = method === 'model' ? 1 : designs;
  for (let left = budget - reserve; left >= first; left = budget - reserve - race.spent) {
    const again = method === 'model' ? race.promotions(left) : [];
    const fresh = await race.newcomers(Math.min(batch, Math.floor((left - again.length) / first)));
    if (again.length + fresh.length === 0) break;
    await race.run([...again, ...fresh.flatMap((candidate) => Array<Candidate>(first).fill(candidate))]);
  }
  while (method === 'model' && race.spent < budget) {
    const finalists = race.finalists().slice(0, budget - race.spent);
    if (finalists.length === 0) break;
    await race.run(finalists);
  }
  return { candidates: race.candidates, winners: race.winners() };
}

class Race {
  readonly candidates: Candidate[] = [];
  spent = 0;
  private readonly known = new Set<string>();
  private readonly random: Random;

  constructor(private readonly settings: SearchSettings) {
    this.random = new Random(`${settings.seed} search`);
  }

  /** Each entry is one more run of that candidate. */
  async run(entries: readonly Candidate[]): Promise<void> {
    const runs = entries.map((candidate, at) => ({
      point: candidate.point,
      instance: candidate.runs.length + entries.slice(0, at).filter((other) => other === candidate).length,
    }));
    const measured = await this.settings.evaluate(runs);
    entries.forEach((candidate, at) => candidate.runs.push(measured[at]));
    this.spent += entries.length;
  }

  async newcomers(count: number): Promise<Candidate[]> {
    const found: Candidate[] = [];
    const points = this.points();
    for (let misses = 0; found.length < count && misses < PATIENCE; misses++) {
      const point = points.next().value;
      const identity = await this.settings.identify(point);
      if (identity === undefined || this.known.has(identity)) continue;
      this.known.add(identity);
      found.push({ point, runs: [] });
      misses = 0;
    }
    this.candidates.push(...found);
    return found;
  }

  /** The runs, `most` at the most, that take the best few of each rung to the next. */
  promotions(most: number): Candidate[] {
    const standings = this.standings();
    const sizeOf = (rung: number): number =>
      rung === 0 ? 1 : Math.max(2, this.settings.designs) * 2 ** (rung - 1);
    const entries: Candidate[] = [];
    for (let rung = RUNGS - 2; rung >= 0; rung--) {
      const reached = standings.filter(({ candidate }) => candidate.runs.length >= sizeOf(rung));
      const places = Math.floor(reached.length / SURVIVAL);
      const best = ranked(reached, 'costs')
        .slice(0, places)
        .map(({ candidate }) => candidate);
      // As the model learns, most newcomers are among the best so far. So those that went on earlier count too.
      const taken = reached.filter(({ candidate }) => candidate.runs.length >= sizeOf(rung + 1)).length;
      const waiting = best.filter(({ runs }) => runs.length < sizeOf(rung + 1));
      for (const candidate of waiting.slice(0, Math.max(0, places - taken))) {
        const missing = sizeOf(rung + 1) - candidate.runs.length;
        if (entries.length + missing <= most) entries.push(...Array<Candidate>(missing).fill(candidate));
      }
    }
    return entries;
  }

  /** Of the best few, those that have run least. */
  finalists(): Candidate[] {
    const order = ranked(this.standings(), 'costs');
    const best = order
      .filter(({ beaten }, place) => beaten === 0 || place < FINALISTS)
      .map(({ candidate }) => candidate);
    const fewest = Math.min(...best.map(({ runs }) => runs.length));
    const deepest = Math.max(2, this.settings.designs) * 2 ** RUNGS;
    return best.length > 1 && fewest < deepest ? best.filter(({ runs }) => runs.length === fewest) : [];
  }

  /** A winner has met every design, if any candidate has. */
  winners(): Candidate[] {
    const standings = this.standings();
    const proven = standings.filter(({ candidate }) => candidate.runs.length >= this.settings.designs);
    const front = ranked(proven.length > 0 ? proven : standings, 'safeCosts').filter(
      ({ beaten }) => beaten === 0,
    );
    return front.slice(0, this.settings.better.length > 1 ? undefined : 1).map(({ candidate }) => candidate);
  }

  private standings(): Standing[] {
    return standingsOf(
      this.candidates,
      this.settings.better.map((better) => (better === 'lower' ? 1 : -1)),
    );
  }

  /** The start, then random points until the model has enough to go by. */
  private *points(): Generator<Point, never> {
    const { space, start, method, budget } = this.settings;
    const { candidates, random } = this;
    const standings = this.standings();
    if (candidates.length === 0 && start)
      yield snapped(
        space,
        randomPoint(space, random).map((drawn, at) => start[at] ?? drawn),
      );
    // Failures count, as they show the model where not to go.
    const enough = candidates.length >= Math.max(4, Math.min(space.length + 2, budget / 5));
    if (method === 'model' && enough && standings.length > 0)
      yield* proposals(space, candidates, standings, random);
    for (;;) yield snapped(space, randomPoint(space, random));
  }
}

import type { Random } from '@cellwright/kernel';
import { neighbourOf, randomPoint, snapped } from './space.js';
import type { Dimension, Point } from './space.js';
import type { Candidate, Standing } from './standings.js';
import { Surrogate } from './surrogate.js';
import type { Observation } from './surrogate.js';

/** The model's cost grows with the cube of this. The best candidates are kept, and a sample of the rest. */
const MOST_OBSERVATIONS = 120;
/** How many points the model is asked about: anywhere, and near the best few. */
const ANYWHERE = 200;
const NEARBY = 400;
const BEST_FEW = 5;
/** How many standard deviations of doubt make a point as promising as one that is known to be that much better. */
const OPTIMISM = 2;

/** Points in the order of their promise. Each is taken as tried before the next is chosen, so that they differ. */
export function* proposals(
  space: readonly Dimension[],
  candidates: readonly Candidate[],
  standings: readonly Standing[],
  random: Random,
): Generator<Point> {
  const all = observationsOf(candidates, standings, random).sort((a, b) => a.cost - b.cost);
  const kept = MOST_OBSERVATIONS / 2;
  const observations = [...all.slice(0, kept), ...random.shuffle(all.slice(kept)).slice(0, kept)];
  const model = Surrogate.fit(space, observations);
  const best = all.slice(0, Math.min(BEST_FEW, standings.length)).map(({ point }) => point);
  const tried = new Set(candidates.map(({ point }) => String(point)));
  const drawn = [
    ...Array.from({ length: ANYWHERE }, () => randomPoint(space, random)),
    ...Array.from({ length: NEARBY }, (_, at) => neighbourOf(space, best[at % best.length], random)),
  ].map((point) => snapped(space, point));
  const pool = [...new Map(drawn.map((point) => [String(point), point])).values()].filter(
    (point) => !tried.has(String(point)),
  );

  while (pool.length > 0) {
    const hopes = pool.map((point) => model.predict(point)).map(({ cost, doubt }) => cost - OPTIMISM * doubt);
    const [point] = pool.splice(hopes.indexOf(Math.min(...hopes)), 1);
    yield point;
    model.observe({ point, cost: model.predict(point).cost, runs: Infinity });
  }
}

/**
 * One cost for each candidate. Costs count by their ranks, so that a few very bad flows do not hide the differences
 * among the good. Several objectives are weighed anew for each batch, which draws it to another part of the front.
 */
function observationsOf(
  candidates: readonly Candidate[],
  standings: readonly Standing[],
  random: Random,
): Observation[] {
  const shares = (values: readonly number[]): number[] =>
    values.map((own) => (values.filter((other) => other < own).length + 0.5) / (values.length + 1));
  const objectives = standings[0].costs.map((_, objective) => ({
    weight: random.next() + 0.01,
    shares: shares(standings.map(({ costs }) => costs[objective])),
  }));
  const weighed = standings.map((_, at) => {
    const terms = objectives.map(({ weight, shares: own }) => weight * own[at]);
    return Math.max(...terms) + 0.05 * terms.reduce((sum, term) => sum + term);
  });
  const byCandidate = new Map(shares(weighed).map((share, at) => [standings[at].candidate, share]));
  // A candidate that failed is worse than all the others, and clearly so however few those are.
  const worst = 1 - 0.5 / (candidates.length + 1);
  return candidates.map((candidate) => {
    const share = byCandidate.get(candidate) ?? worst;
    return {
      point: candidate.point,
      cost: Math.log(share / (1 - share)),
      runs: Math.max(1, candidate.runs.length),
    };
  });
}

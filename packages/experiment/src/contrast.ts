import type { ComparedMetric } from './metric.js';
import { mean, pairedInterval, pairsNeeded } from './statistics.js';
import type { Interval } from './statistics.js';

export type Verdict =
  | 'baseline'
  | 'better'
  | 'worse'
  | 'no measurable difference'
  | 'inconclusive'
  | 'too few seeds'
  | 'incomplete';

export type Scale = 'ratio' | 'difference';

/** A variant against the baseline. The scale says whether `ratio` or `difference` is filled. */
export interface Contrast {
  readonly ratio: number | null;
  readonly difference: number | null;
  readonly interval: Interval | null;
  readonly verdict: Verdict;
  /** Of an inconclusive one: about how many seeds would settle it, if the effect and the noise stay as they are. */
  readonly seedsNeeded?: number;
}

/** The values of a variant and of the baseline on one design, by seed. Absent unless all runs are good. */
export type Pair = readonly [own: readonly number[] | undefined, base: readonly number[] | undefined];

export interface Judging {
  readonly scale: Scale;
  readonly seeds: number;
  /** Of one interval. */
  readonly confidence: number;
  readonly better: ComparedMetric['better'];
}

/** Effects below this are rounding, even where no seed has any noise. */
export const NEGLIGIBLE = 1e-12;
/** Two flows count as alike if the whole interval lies within this share of the baseline. */
export const EQUIVALENCE = 0.01;

/**
 * Each seed gives one observation: its difference from the baseline, of logarithms for a ratio, averaged
 * over the designs. Seeds are independent even where designs differ in noise or move together.
 */
export function contrast(pairs: readonly Pair[], { scale, seeds, confidence, better }: Judging): Contrast {
  const forth = scale === 'ratio' ? Math.log : Number;
  const back = scale === 'ratio' ? Math.exp : Number;
  const differences = Array.from({ length: seeds }, (_, seed) =>
    mean(pairs.map(([own, base]) => forth(own?.[seed] ?? NaN) - forth(base?.[seed] ?? NaN))),
  );
  const none = { ratio: null, difference: null, interval: null };
  if (differences.some(Number.isNaN)) return { ...none, verdict: 'incomplete' };
  const estimate = { ...none, [scale]: back(mean(differences)) };
  const interval = pairedInterval(differences, confidence);
  if (!interval) return { ...estimate, verdict: 'too few seeds' };

  const [low, high] = interval;
  const found = { ...estimate, interval: [back(low), back(high)] as const };
  const side = high < -NEGLIGIBLE ? 'lower' : low > NEGLIGIBLE ? 'higher' : undefined;
  if (side) return { ...found, verdict: side === better ? 'better' : 'worse' };
  const margin =
    scale === 'ratio'
      ? Math.log1p(EQUIVALENCE)
      : EQUIVALENCE * mean(pairs.flatMap(([, base = []]) => base.map(Math.abs)));
  if (Math.max(-low, high) <= margin + NEGLIGIBLE) return { ...found, verdict: 'no measurable difference' };
  // It is settled once the interval either leaves out zero or fits within the margin.
  const effect = Math.abs(mean(differences));
  const seedsNeeded = pairsNeeded(differences, Math.max(effect, margin - effect), confidence);
  return { ...found, verdict: 'inconclusive', ...(seedsNeeded && { seedsNeeded }) };
}

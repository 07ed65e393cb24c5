import { contrast, NEGLIGIBLE } from './contrast.js';
import type { Contrast, Judging, Scale } from './contrast.js';
import { valueOf } from './results.js';
import type { Results, RunRow } from './results.js';
import { FAULT_COUNTS } from './runs/measures.js';
import { geometricMean, mean, paretoFront, standardDeviation } from './statistics.js';

/** One variant on one design. It has figures only if every one of its runs is good. */
export interface DesignScore extends Contrast {
  readonly design: string;
  readonly mean: number | null;
  readonly deviation: number | null;
  readonly seconds: number | null;
  /** How many runs ended in each way: a status, `unreported` (no value of the metric) or `missing`. */
  readonly counts: Readonly<Record<string, number>>;
}

/** On how many designs a variant's mean beats the baseline's, equals it, and is beaten. */
interface Tally {
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
}

/** One variant over all designs. Results of the first release have no tally. */
export interface VariantScore extends Contrast, Partial<Tally> {
  readonly variant: string;
  /** The geometric mean of its times over the baseline's. */
  readonly timeRatio: number | null;
  /** Whether no other variant is both better and faster. */
  readonly pareto: boolean;
  /** Whether a run of it ended with another netlist than the input's. */
  readonly editsNetlist?: boolean;
  readonly designs: readonly DesignScore[];
}

export interface Summary {
  /** Ratios need values above zero. With any other, all figures are differences. */
  readonly scale: Scale;
  readonly variants: readonly VariantScore[];
  /** The variant that `timeRatio` is told against, where the baseline has no time. */
  readonly timeBaseline?: string;
  /** How many runs had their times measured while others used the same cores. */
  readonly sharedCores: number;
}

type Findings = Omit<Results, 'summary'>;

/** The values of one variant on one design by seed, if all are good. */
interface Sample {
  readonly values?: readonly number[];
  readonly seconds?: number;
  readonly counts: Record<string, number>;
}

export function summarise(findings: Findings): Summary {
  const { designs, variants, baseline, runs, metric, seeds } = findings;
  const samples = samplesOf(findings);
  const base = samples[variants.findIndex(({ name }) => name === baseline)];
  // Times are told against the baseline's or, if that was imported, against those of the first variant that ran.
  const timed = [base, ...samples].find((own) => own.every(({ seconds }) => !Number.isNaN(seconds))) ?? base;
  const positive = samples.flat().every(({ values = [] }) => values.every((value) => value > 0));
  const scale = positive ? 'ratio' : 'difference';
  // Bonferroni's rule: the risk of a false winner is shared among the variants that meet the baseline.
  const confidence = 1 - (1 - findings.confidence) / Math.max(1, variants.length - 1);
  const judging: Judging = { scale, seeds, confidence, better: metric.better };
  const editors = new Set(runs.filter(({ edit }) => edit).map(({ variant }) => variant));

  const scores = variants.map(({ name }, index) => {
    const own = samples[index];
    const judge = (...which: number[]): Contrast => {
      const found = contrast(
        which.map((design) => [own[design].values, base[design].values]),
        judging,
      );
      return name === baseline && found.verdict !== 'incomplete'
        ? { ...found, interval: null, verdict: 'baseline' }
        : found;
    };
    const timeRatio = geometricMean(
      own.map(({ seconds }, design) => Number(seconds) / Number(timed[design].seconds)),
    );
    return {
      variant: name,
      ...judge(...designs.keys()),
      ...tally(own, base, metric.better),
      editsNetlist: editors.has(name),
      timeRatio: Number.isFinite(timeRatio) ? timeRatio : null,
      designs: own.map(({ values, seconds, counts }, design) => ({
        design: designs[design].name,
        mean: values ? mean(values) : null,
        deviation: values && values.length > 1 ? standardDeviation(values) : null,
        seconds: seconds === undefined || Number.isNaN(seconds) ? null : seconds,
        counts,
        ...judge(design),
      })),
    };
  });
  const sign = metric.better === 'lower' ? 1 : -1;
  const points = scores.map((score) => ({
    score,
    x: score.timeRatio ?? NaN,
    y: sign * (score[scale] ?? NaN),
  }));
  const front = new Set(
    paretoFront(points.filter(({ x, y }) => Number.isFinite(x + y))).map(({ score }) => score),
  );
  return {
    scale,
    variants: scores.map((score) => ({ ...score, pareto: front.has(score) })),
    ...(timed !== base && { timeBaseline: variants[samples.indexOf(timed)].name }),
    sharedCores: runs.filter(({ sharedCores }) => sharedCores).length,
  };
}

/** By variant, then by design. */
function samplesOf({ designs, variants, runs, metric, seeds }: Findings): Sample[][] {
  const groups = new Map<string, RunRow[]>();
  for (const row of runs) {
    const key = JSON.stringify([row.variant, row.design]);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const sampleOf = (rows: readonly RunRow[] = []): Sample => {
    const counts: Record<string, number> = {};
    const values = rows.map((row) => valueOf(row, metric) ?? NaN);
    for (const [index, { status }] of rows.entries()) {
      const ending = status === 'ok' && Number.isNaN(values[index]) ? 'unreported' : status;
      counts[ending] = (counts[ending] ?? 0) + 1;
    }
    if (rows.length < seeds) counts.missing = seeds - rows.length;
    const faulty = rows.filter(({ status }, index) => status === 'illegal' && values[index] > 0).length;
    return (counts.ok ?? 0) + (FAULT_COUNTS.includes(metric.name) ? faulty : 0) === seeds
      ? { values, seconds: mean(rows.map(({ seconds }) => seconds ?? NaN)), counts }
      : { counts };
  };
  return variants.map((variant) =>
    designs.map(({ name }) => sampleOf(groups.get(JSON.stringify([variant.name, name])))),
  );
}

/** By the means alone, whatever their noise. */
function tally(own: readonly Sample[], base: readonly Sample[], better: Judging['better']): Tally {
  const gains = own.map(({ values = [] }, design) => {
    const theirs = mean(base[design].values ?? []);
    const gain = (better === 'lower' ? 1 : -1) * (theirs - mean(values));
    return Math.abs(gain) <= NEGLIGIBLE * Math.abs(theirs) ? 0 : gain;
  });
  return {
    wins: gains.filter((gain) => gain > 0).length,
    ties: gains.filter((gain) => gain === 0).length,
    losses: gains.filter((gain) => gain < 0).length,
  };
}

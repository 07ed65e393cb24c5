import { formatSeconds, formatValue } from '@cellwright/viewer';
import { EQUIVALENCE } from '../contrast.js';
import type { Contrast, Scale } from '../contrast.js';
import type { Results, RunRow } from '../results.js';
import type { DesignScore, VariantScore } from '../summary.js';

/** The same tables go to the terminal, to Markdown and to HTML. */
export interface TextTable {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The columns that align as numbers. */
  readonly numeric: readonly number[];
}

/** How many of the runs' own caveats are repeated. `results.json` has all. */
const MAX_CAVEATS = 10;

export const NONE = '–';

function shown(value: number | null, format: (value: number) => string): string {
  return value === null ? NONE : format(value);
}

export function formatContrast(scale: Scale, value: number): string {
  return scale === 'ratio' ? value.toFixed(4) : `${value >= 0 ? '+' : ''}${formatValue(value)}`;
}

export function variantLabel({ variant, editsNetlist }: VariantScore): string {
  return editsNetlist ? `${variant} †` : variant;
}

export function formatVerdict({ verdict, seedsNeeded }: Contrast): string {
  return seedsNeeded ? `${verdict} (needs about ${seedsNeeded} seeds)` : verdict;
}

function contrastCells({ summary: { scale } }: Results, contrast: Contrast): string[] {
  const format = (value: number): string => formatContrast(scale, value);
  return [
    shown(contrast[scale], format),
    contrast.interval?.map(format).join(' to ') ?? NONE,
    formatVerdict(contrast),
  ];
}

function contrastHeader({ confidence }: Results, estimate: string): string[] {
  return [estimate, `${formatValue(100 * confidence)}% interval`, 'Verdict'];
}

function endings({ counts }: DesignScore): string {
  return Object.entries(counts)
    .map(([ending, count]) => `${count} ${ending}`)
    .join(', ');
}

export function designTable(results: Results): TextTable {
  const { designs, summary, metric } = results;
  const estimate = summary.scale === 'ratio' ? 'Ratio' : 'Difference';
  const rows = designs.flatMap(({ name }, design) =>
    summary.variants.map((overall) => {
      const score = overall.designs[design];
      const figures = [shown(score.mean, formatValue), shown(score.deviation, formatValue)];
      return [
        name,
        variantLabel(overall),
        endings(score),
        ...figures,
        shown(score.seconds, formatSeconds),
        ...contrastCells(results, score),
      ];
    }),
  );
  const header = [
    'Design',
    'Variant',
    'Runs',
    metric.label,
    'SD',
    'Time',
    ...contrastHeader(results, estimate),
  ];
  return { header, rows, numeric: [3, 4, 5, 6, 7] };
}

export function variantTable(results: Results): TextTable {
  const { scale, variants } = results.summary;
  const estimate = scale === 'ratio' ? 'Geometric mean' : 'Mean difference';
  const rows = variants.map((score) => [
    variantLabel(score),
    ...contrastCells(results, score),
    shown(score.timeRatio, (ratio) => ratio.toFixed(2)),
    score.pareto ? 'yes' : '',
    ...[score.wins, score.losses].map((count) =>
      score.variant === results.baseline ? '' : String(count ?? NONE),
    ),
  ]);
  const header = [
    'Variant',
    ...contrastHeader(results, estimate),
    'Time ratio',
    'Pareto front',
    'Wins',
    'Losses',
  ];
  return { header, rows, numeric: [1, 2, 4, 6, 7] };
}

/** The runs that did not end well, those of one cause together. */
export function problemTable({ runs }: Results): TextTable {
  const groups = new Map<string, RunRow[]>();
  for (const row of runs.filter(({ status }) => status !== 'ok')) {
    const key = JSON.stringify([row.design, row.variant, row.status, row.failure?.code]);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  const rows = [...groups.values()].map((group) => {
    const [{ design, variant, status, failure }] = group;
    const cause = failure
      ? `${failure.code}: ${failure.message} ${failure.remedy}`
      : 'The time limit cut it short.';
    return [design, variant, group.map(({ seed }) => seed).join(', '), status, cause];
  });
  return { header: ['Design', 'Variant', 'Seeds', 'Status', 'Cause'], rows, numeric: [] };
}

/** What a reader must know to trust the tables. */
export function caveats({ complete, metric, baseline, seeds, variants, runs, summary }: Results): string[] {
  const cached = runs.filter(({ stages }) => stages.some((stage) => stage.cached)).length;
  const verdicts = summary.variants.flatMap((score) =>
    [score, ...score.designs].map(({ verdict }) => verdict),
  );
  const edits = summary.variants.flatMap(({ variant }) => {
    const edit = runs.find((row) => row.variant === variant && row.edit)?.edit;
    return edit
      ? `† ${variant} ends with another netlist than the input's (as in one run: ${edit}), so its figures are of another circuit.`
      : [];
  });
  const notes = [
    !complete && 'The comparison was interrupted, and some runs are missing.',
    `${metric.label}: ${metric.better} is better. The baseline is ${baseline}; runs are paired over ${seeds} seed${seeds > 1 ? 's' : ''}.`,
    metric.source === 'plugin' &&
      'The kernel did not measure this metric: it is what the plugins say of themselves.',
    ...edits,
    runs.some(({ imported }) => imported) &&
      `An imported placement has no time, and stays off the Pareto front.${summary.timeBaseline ? ` Times are told against ${summary.timeBaseline}.` : ''}`,
    ...[...new Set(runs.flatMap((row) => row.caveats ?? []))].slice(0, MAX_CAVEATS),
    verdicts.includes('inconclusive') &&
      `Inconclusive: the interval has room both for no difference and for one of over ${100 * EQUIVALENCE}%.`,
    variants.length > 2 &&
      seeds > 1 &&
      `Intervals are widened to hold for the ${variants.length - 1} comparisons together.`,
    runs.some(({ status }) => status !== 'ok') &&
      'A variant has no mean on a design unless all its runs there are ok.',
    cached > 0 &&
      `${cached} of ${runs.length} runs reused a stage, which counts with the time that it took when it ran.`,
    summary.sharedCores > 0 &&
      `${summary.sharedCores} of ${runs.length} runs shared the cores with others, so their times are high. For exact times use --jobs 1 and a new folder.`,
  ];
  return notes.filter((text) => text !== false);
}

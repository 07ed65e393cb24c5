import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Comparison, reportFileNames, reportFiles, RESULTS_FILE } from '@cellwright/experiment';
import { RESULTS_VERSION, runTrials, Store, STORE_FOLDER, summarise } from '@cellwright/experiment';
import type { Results, RunRow } from '@cellwright/experiment';
import { CellwrightError, didYouMean, interrupted } from '@cellwright/kernel';
import type { RunListener } from '@cellwright/kernel';
import { assignmentLayers } from '../config/assignments.js';
import type { Assignments } from '../config/assignments.js';
import type { Layer } from '../config/layers.js';
import { checkWritable, refuseOverwrite } from '../output/folder.js';
import { Ledger } from '../output/ledger.js';
import { designsOf, withProcess } from './designs.js';
import type { DesignSpec } from './designs.js';
import { redisLayers } from './executor.js';
import { parseExperiment, readExperiment } from './experiment.js';
import type { Experiment, Origin } from './experiment.js';
import { invalidMatrix, Matrix } from './matrix.js';
import { Recipes } from './recipes.js';
import { variantsOf } from './variants.js';
import type { Variant } from './variants.js';

const DEFAULTS = { seeds: 5, confidence: 0.95 };

export interface CompareOptions extends Pick<Experiment, 'seeds' | 'metric' | 'baseline' | 'confidence'> {
  /** The path of an experiment file, or what one holds. The options beside it come first. */
  readonly experiment: string | Experiment;
  readonly out: string;
  /** In place of the experiment's `root`. */
  readonly root?: string;
  /** A process for every design, and the folder of its files, as `run` takes them. */
  readonly pdk?: string;
  readonly pdkRoot?: string;
  readonly set?: Assignments;
  /** The first seed of every variant. */
  readonly seed?: number;
  /** For each run. Default 1. */
  readonly threads?: number;
  readonly timeLimit?: number;
  readonly format?: string;
  /** How many runs at once. */
  readonly jobs?: number;
  /** Sends the runs to the workers of this Redis server. */
  readonly redis?: string;
  readonly retry?: boolean;
  readonly skipInvalid?: boolean;
  readonly cwd?: string;
  readonly signal?: AbortSignal;
  /** The readers' events. */
  readonly onEvent?: RunListener;
  /** `stored` is true of a run that an earlier command finished. */
  readonly onRun?: (row: RunRow, progress: { done: number; total: number; stored: boolean }) => void;
  /** What plugins print, and the executor's news. */
  readonly onOutput?: (text: string) => void;
}

/** Runs what the folder lacks of an experiment, and writes the results. Bad input and aborts throw. */
export async function compare(options: CompareOptions): Promise<Results> {
  const cwd = resolve(options.cwd ?? '.');
  const { experiment, ...origin } = await experimentOf(options, cwd);
  const root = options.root === undefined ? experiment.root : resolve(cwd, options.root);
  const designs = await withProcess(
    designsOf({ ...experiment, root }, origin.folder, options.format),
    options,
  );
  const variants = await variantsOf(
    experiment,
    origin,
    await overridesOf(options, cwd),
    designs[0],
    options.onEvent,
  );
  const out = resolve(cwd, options.out);
  return compareVariants(
    { ...experiment, designs, variants, file: origin.file },
    { ...options, out, shown: options.out },
  );
}

/** What the flags lay over every variant. */
export async function overridesOf(
  options: Omit<CompareOptions, 'experiment'>,
  cwd: string,
): Promise<Layer[]> {
  const { set = [], seed, threads, timeLimit, redis } = options;
  const layers = [set, { seed, threads, timeLimit }].flatMap((given) => assignmentLayers(given, cwd));
  return [...layers, ...(await redisLayers(redis, cwd))];
}

interface Lineup
  extends Pick<Experiment, 'seeds' | 'metric' | 'baseline' | 'confidence'>, Pick<Origin, 'file'> {
  readonly designs: readonly DesignSpec[];
  readonly variants: readonly Variant[];
}

/** `out` is absolute, and `shown` is how the user wrote it. */
export async function compareVariants(
  lineup: Lineup,
  options: Omit<CompareOptions, 'experiment'> & { readonly shown: string },
): Promise<Results> {
  const { designs, variants, seeds = DEFAULTS.seeds, confidence = DEFAULTS.confidence } = lineup;
  const { out, signal } = options;
  const baseline = baselineOf(lineup);
  const store = new Store(join(out, STORE_FOLDER));
  const ledger = await ledgerOfComparisons(out);
  await checkWritable(out);
  await checkWritable(store.folder);

  const recipes = new Recipes({ ...options, store });
  const matrix = new Matrix({ recipes, out, seeds });
  const [metric, ...others] = await leavingNothing(store.folder, async () => {
    for (const design of designs) await matrix.add(design, variants);
    if (matrix.invalid.length > 0 && !(options.skipInvalid && recipes.project)) throw invalidMatrix(matrix);
    const metrics = recipes.metricsNamed(lineup.metric);
    const names = reportFileNames(metrics);
    refuseOverwrite(out, names, [...recipes.sources, ...(lineup.file ? [lineup.file] : [])]);
    ledger.refuseForeign(names.map((name) => ({ name })));
    return metrics;
  }).finally(() => recipes.close());

  let done = 0;
  store.sweep();
  const rows = await runTrials(matrix.trials, {
    store,
    signal,
    retry: options.retry,
    openPool: () => recipes.openPool(options),
    onRun: (row, stored) => options.onRun?.(row, { done: ++done, total: matrix.trials.length, stored }),
  });
  const runs = rows.filter((row) => row !== undefined);
  const findings: Omit<Results, 'summary'> = {
    version: RESULTS_VERSION,
    complete: runs.length === rows.length,
    metric,
    baseline,
    seeds,
    confidence,
    designs: matrix.designs,
    variants: [...matrix.variants.values()],
    runs,
  };
  const further = others.map((other) => ({
    metric: other,
    summary: summarise({ ...findings, metric: other }),
  }));
  const results = { ...findings, summary: summarise(findings), ...(further.length > 0 && { further }) };
  await ledger.write(reportFiles(new Comparison(results, store)));
  if (results.complete) return results;
  const remedy = `${runs.length} of ${rows.length} runs are kept in ${options.shown}. The same command finishes the rest.`;
  throw new CellwrightError({
    ...interrupted().toJSON(),
    message: 'The comparison was interrupted.',
    remedy,
  });
}

/** A store shows that a comparison was here, also one that kept no ledger. */
export function ledgerOfComparisons(out: string): Promise<Ledger> {
  const used = existsSync(join(out, STORE_FOLDER));
  return Ledger.open(out, used ? [RESULTS_FILE, 'results.csv', 'report.html'] : []);
}

async function experimentOf(
  options: CompareOptions,
  cwd: string,
): Promise<Origin & { experiment: Experiment }> {
  const { experiment: given, seeds, metric, baseline, confidence } = options;
  const found =
    typeof given === 'string'
      ? await readExperiment(resolve(cwd, given))
      : { experiment: given, folder: cwd };
  const first = Object.entries({ seeds, metric, baseline, confidence }).filter(
    ([, value]) => value !== undefined,
  );
  return { ...found, experiment: parseExperiment({ ...found.experiment, ...Object.fromEntries(first) }) };
}

function baselineOf({ baseline, variants }: Lineup): string {
  const names = variants.map(({ name }) => name);
  if (baseline === undefined || names.includes(baseline)) return baseline ?? names[0];
  throw new CellwrightError({
    code: 'unknown-baseline',
    message: `The baseline "${baseline}" is not a variant.`,
    remedy: `${didYouMean(baseline, names)}The variants: ${names.join(', ')}.`,
  });
}

/** Makes the folder for `work`, and takes away what it made if that fails. */
export async function leavingNothing<T>(folder: string, work: () => Promise<T>): Promise<T> {
  const made = existsSync(folder) ? undefined : mkdirSync(folder, { recursive: true });
  try {
    return await work();
  } catch (error) {
    if (made !== undefined) rmSync(folder, { recursive: true, force: true });
    // Another command may be using the folders above by now, so only empty ones go.
    for (
      let above = dirname(folder);
      made && above.startsWith(made) && readdirSync(above).length === 0;
      above = dirname(above)
    )
      rmdirSync(above);
    throw error;
  }
}

import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { chooseMetric, Comparison, reportFileNames, reportFiles, RESULTS_FILE } from '@cellwright/experiment';
import { RESULTS_VERSION, runTrials, Store, STORE_FOLDER, summarise } from '@cellwright/experiment';
import type { Results, RunRow } from '@cellwright/experiment';
import { CellwrightError, didYouMean, interrupted } from '@cellwright/kernel';
import type { JobPool, RunListener } from '@cellwright/kernel';
import { assignmentLayers } from '../config/assignments.js';
import type { Assignments } from '../config/assignments.js';
import { checkWritable, refuseOverwrite } from '../output/folder.js';
import { Ledger } from '../output/ledger.js';
import { designsOf } from './designs.js';
import { executorOf, hostOf, redisLayers } from './executor.js';
import { parseExperiment, readExperiment } from './experiment.js';
import type { Experiment, Origin } from './experiment.js';
import { invalidMatrix, Matrix } from './matrix.js';
import { variantsOf } from './variants.js';

const DEFAULTS = { seeds: 5, metric: 'hpwl', confidence: 0.95 };

export interface CompareOptions extends Pick<Experiment, 'seeds' | 'metric' | 'baseline' | 'confidence'> {
  /** The path of an experiment file, or what one holds. The options beside it come first. */
  readonly experiment: string | Experiment;
  readonly out: string;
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
  const out = resolve(cwd, options.out);
  const { experiment, ...origin } = await experimentOf(options, cwd);
  const { seeds = DEFAULTS.seeds, confidence = DEFAULTS.confidence } = experiment;
  const store = new Store(join(out, STORE_FOLDER));
  const ledger = await ledgerOfComparisons(out);
  await checkWritable(out);
  await checkWritable(store.folder);

  const { seed, threads, timeLimit, set = [], signal } = options;
  const overrides = [
    ...[set, { seed, threads, timeLimit }].flatMap((given) => assignmentLayers(given, cwd)),
    ...(await redisLayers(options.redis, cwd)),
  ];
  const designs = designsOf(experiment, origin.folder, options.format);
  const variants = await variantsOf(experiment, origin, overrides, designs[0], options.onEvent);
  const baseline = baselineOf(experiment, variants);
  const matrix = new Matrix({ store, out, seeds, signal, onEvent: options.onEvent });
  const [metric, ...others] = await leavingNothing(store.folder, async () => {
    for (const design of designs) await matrix.add(design, variants);
    if (matrix.invalid.length > 0 && !(options.skipInvalid && matrix.project)) throw invalidMatrix(matrix);
    const wanted = new Set([experiment.metric ?? DEFAULTS.metric].flat());
    const metrics = [...wanted].map((name) => chooseMetric(name, [...matrix.plugins]));
    const names = reportFileNames(metrics);
    refuseOverwrite(out, names, [...matrix.sources, ...(origin.file ? [origin.file] : [])]);
    ledger.refuseForeign(names.map((name) => ({ name })));
    return metrics;
  }).finally(() => matrix.close());

  let done = 0;
  store.sweep();
  const rows = await runTrials(matrix.trials, {
    store,
    signal,
    retry: options.retry,
    openPool: () => openPool(matrix, store, options),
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
  const remedy = `${runs.length} of ${rows.length} runs are kept in ${options.out}. The same command finishes the rest.`;
  throw new CellwrightError({
    ...interrupted().toJSON(),
    message: 'The comparison was interrupted.',
    remedy,
  });
}

/** A store shows that a comparison was here, also one that kept no ledger. */
function ledgerOfComparisons(out: string): Promise<Ledger> {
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

function baselineOf({ baseline }: Experiment, variants: readonly { name: string }[]): string {
  const names = variants.map(({ name }) => name);
  if (baseline === undefined || names.includes(baseline)) return baseline ?? names[0];
  throw new CellwrightError({
    code: 'unknown-baseline',
    message: `The baseline "${baseline}" is not a variant.`,
    remedy: `${didYouMean(baseline, names)}The variants: ${names.join(', ')}.`,
  });
}

/** Makes the folder for `work`, and takes away what it made if that fails. */
async function leavingNothing<T>(folder: string, work: () => Promise<T>): Promise<T> {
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

async function openPool(matrix: Matrix, store: Store, { jobs, onOutput }: CompareOptions): Promise<JobPool> {
  const { project, listed, threads } = matrix;
  if (!project) throw invalidMatrix(matrix);
  const setup = { store: store.folder, listed: [...listed.values()] };
  const executor = await executorOf(project.spec, project.registry);
  return executor.open(hostOf(setup, { jobs, threads, log: (text) => onOutput?.(text) }));
}

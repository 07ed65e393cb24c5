import { join, resolve } from 'node:path';
import {
  byMetric,
  reportFileNames,
  runsCsv,
  search,
  Store,
  STORE_FOLDER,
  summarise,
} from '@cellwright/experiment';
import type { Candidate, Point, Results, Summary } from '@cellwright/experiment';
import { CellwrightError, ExitCode, isCellwrightError } from '@cellwright/kernel';
import { compareVariants, leavingNothing, ledgerOfComparisons, overridesOf } from '../compare/compare.js';
import { designsOf, withProcess } from '../compare/designs.js';
import type { DesignSpec } from '../compare/designs.js';
import { readData } from '../compare/experiment.js';
import type { Origin } from '../compare/experiment.js';
import { Recipes } from '../compare/recipes.js';
import { commonLayers, describeChoice, mergerOf } from '../compare/variants.js';
import type { Choice, Variant } from '../compare/variants.js';
import { assignmentLayers } from '../config/assignments.js';
import { resolveConfig } from '../config/resolved.js';
import { checkWritable, jsonFile, refuseOverwrite } from '../output/folder.js';
import { planLayers } from '../project.js';
import { Axes } from './axes.js';
import { parseSpace } from './space-file.js';
import type { Space } from './space-file.js';
import { Trying } from './trying.js';
import { TUNING_VERSION, winnerFile } from './tuning.js';
import type { TuneOptions, Tuning } from './tuning.js';

const TUNING_FILE = 'tuning.json';
const RUNS_FILE = 'search.csv';
const DEFAULT_BATCH = 4;
/** Of a Pareto front as many are confirmed as there are names, from one end to the other. */
const WINNER_NAMES = ['tuned', 'tuned-2', 'tuned-3', 'tuned-4'];
/** The search uses at most one seed for each run, so those this far on, and past the budget, are fresh. */
const FRESH_SEEDS = 1000;

interface Study {
  readonly options: TuneOptions;
  readonly out: string;
  readonly space: Space;
  readonly origin: Origin;
  readonly designs: readonly DesignSpec[];
  readonly held: readonly DesignSpec[];
  /** The base config with these choices made. */
  readonly variantOf: (choices: readonly Choice[], seed?: number) => Variant;
}

type Found = Pick<Tuning, 'metrics' | 'runs' | 'failures' | 'candidates' | 'winners'>;

/** Searches a space of flows, confirms the best on fresh seeds, and writes it as a config. Bad input and aborts throw. */
export async function tune(options: TuneOptions): Promise<Tuning & { confirmation: Results }> {
  const study = await studyOf(options);
  const { out, space, designs, held, variantOf } = study;
  await checkWritable(out);
  const store = new Store(join(out, STORE_FOLDER));
  const recipes = new Recipes({ ...options, store });
  const found = await searchSpace(study, store, recipes)
    .catch((error: unknown) => {
      if (!isCellwrightError(error) || error.code !== 'interrupted') throw error;
      const remedy = `The finished runs are kept in ${options.out}. The same command goes on from them.`;
      throw new CellwrightError({ ...error.toJSON(), message: 'The search was interrupted.', remedy });
    })
    .finally(() => recipes.close());

  const seed =
    (await variantOf([]).mergedFor(designs[0])).settings.seed + Math.max(FRESH_SEEDS, options.budget);
  const variants = [{ name: 'base', choices: {} }, ...found.winners].map(({ name, choices }) => ({
    ...variantOf(Object.entries(choices), seed),
    name,
  }));
  const confirmation = await compareVariants(
    { ...space, metric: [...found.metrics], designs: [...designs, ...held], variants },
    { ...options, out, shown: options.out },
  );
  const summaries = (first: number, count: number): Summary[] =>
    byMetric(confirmation).map((view) =>
      summarise({ ...view, designs: view.designs.slice(first, first + count) }),
    );
  const tuning: Tuning = {
    version: TUNING_VERSION,
    ...found,
    searched: summaries(0, designs.length),
    ...(held.length > 0 && { heldOut: summaries(designs.length, held.length) }),
  };
  await (await ledgerOfComparisons(out)).write([jsonFile(TUNING_FILE, tuning)]);
  return { ...tuning, confirmation };
}

async function studyOf(options: TuneOptions): Promise<Study> {
  const cwd = resolve(options.cwd ?? '.');
  const file = typeof options.space === 'string' ? resolve(cwd, options.space) : undefined;
  const { value, ...origin } = file ? await readData(file, 'space') : { value: options.space, folder: cwd };
  const written = parseSpace(value, file);
  const { metric = written.metric, seeds = written.seeds, confidence = written.confidence, format } = options;
  const space = parseSpace({ ...written, metric, seeds, confidence });

  const common = [...(options.with ?? []), ...(space.with ?? []).map((path) => resolve(origin.folder, path))];
  const listed = designsOf({ designs: space.holdOut ?? [] }, origin.folder).map((design) => ({
    ...design,
    files: [...design.files],
  }));
  const named = designsOf(
    { designs: [...options.designs, ...(options.holdOut ?? []), ...listed], with: common },
    cwd,
    format,
  );
  const all = await withProcess(named, options);
  const overrides = await overridesOf(options, cwd);
  const under = commonLayers(space, origin);
  const variantOf: Study['variantOf'] = (choices, seed) => ({
    name: choices.map(describeChoice).join(' '),
    mergedFor: mergerOf(space.base ?? {}, origin, under, choices, [
      ...overrides,
      ...assignmentLayers({ seed }, cwd),
    ]),
  });
  const count = options.designs.length;
  return {
    options,
    out: resolve(cwd, options.out),
    space,
    origin,
    variantOf,
    designs: all.slice(0, count),
    held: all.slice(count),
  };
}

/** Finds the winners, and writes their configs and the runs of the search. */
async function searchSpace(study: Study, store: Store, recipes: Recipes): Promise<Found> {
  const { options, out, space, origin, designs, held, variantOf } = study;
  const { budget, search: method = 'model' } = options;
  checkBudget(budget, designs.length);
  const plan = async (choices: readonly Choice[]): ReturnType<typeof planLayers> =>
    planLayers(await variantOf(choices).mergedFor(designs[0]), designs[0]);
  const axes = await Axes.of(space, origin, plan);
  const ledger = await ledgerOfComparisons(out);
  const metrics = await leavingNothing(store.folder, async () => {
    for (const design of [...designs, ...held]) await recipes.of(design, variantOf([]));
    const chosen = recipes.metricsNamed(space.metric);
    const names = [
      ...reportFileNames(chosen),
      TUNING_FILE,
      RUNS_FILE,
      ...WINNER_NAMES.map((name) => `${name}.yaml`),
    ];
    refuseOverwrite(out, names, [...recipes.sources, ...(origin.file ? [origin.file] : [])]);
    ledger.refuseForeign(names.map((name) => ({ name })));
    return chosen;
  });

  const variantAt = (point: Point): Variant => variantOf(axes.choicesAt(point));
  const trying = new Trying({ ...options, store, recipes, designs, metrics, variantAt });
  const { candidates, winners: front } = await search({
    ...{ budget, method, space: axes.dimensions, start: axes.start, batch: space.batch ?? DEFAULT_BATCH },
    better: metrics.map(({ better }) => better),
    designs: designs.length,
    seed: (await plan([])).merged.settings.seed,
    identify: trying.identify,
    evaluate: trying.evaluate,
  }).finally(() => trying.close());
  if (front.length === 0) throw nothingWorked(trying);

  const choicesOf = ({ point }: Candidate): Record<string, unknown> =>
    Object.fromEntries(axes.choicesAt(point));
  const winners = WINNER_NAMES.slice(0, front.length).map((name, place, { length }) => ({
    name,
    choices: choicesOf(front[Math.round((place * (front.length - 1)) / Math.max(1, length - 1))]),
  }));
  const configs = await Promise.all(
    winners.map(async (winner) =>
      winnerFile(winner, await resolveConfig(await plan(Object.entries(winner.choices)), out)),
    ),
  );
  await ledger.write([...configs, { name: RUNS_FILE, content: runsCsv({ runs: trying.rows }) }]);
  return {
    metrics: metrics.map(({ name }) => name),
    runs: trying.rows.length,
    failures: trying.failures(),
    candidates: candidates.map((one) => ({
      choices: choicesOf(one),
      values: one.runs.map((run) => run ?? null),
    })),
    winners,
  };
}

function checkBudget(budget: number, designs: number): void {
  if (Number.isInteger(budget) && budget >= 2 * designs) return;
  const message = `A budget of ${budget} runs cannot try two flows on every design.`;
  throw new CellwrightError({
    code: 'bad-usage',
    message,
    remedy: `Give --budget ${2 * designs} or, better, far more.`,
  });
}

function nothingWorked({ rows, refusal }: Trying): CellwrightError {
  const cause = rows.find(({ failure }) => failure)?.failure ?? refusal;
  const late = rows.some(({ status }) => status === 'timed-out');
  return new CellwrightError({
    code: 'nothing-worked',
    message: `No flow of the space ended well in all its runs. ${cause?.message ?? (late ? 'They ran out of time.' : 'They have no value of the metric.')}`,
    remedy: cause?.remedy ?? 'Raise --time-limit, or choose a metric that these flows have.',
    exitCode: ExitCode.NoLegalResult,
  });
}

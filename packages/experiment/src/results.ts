import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { CellwrightError, messageOf } from '@cellwright/kernel';
import type { Problem, Snapshot } from '@cellwright/kernel';
import { CLAIM } from './metric.js';
import type { ComparedMetric } from './metric.js';
import type { PluginCode } from './runs/keys.js';
import type { Measures } from './runs/measures.js';
import { Store } from './runs/store.js';
import { loadLayout } from './runs/task.js';
import type { FinalLayout, RunRecord, RunStatus } from './runs/task.js';
import type { Summary } from './summary.js';
import type { Trial } from './trials.js';

export const RESULTS_VERSION = 1;
export const RESULTS_FILE = 'results.json';
export const STORE_FOLDER = 'store';

/** One run in `results.json`. Its measures are null if it left no layout. */
export interface RunRow extends Readonly<Record<keyof Measures, number | null>> {
  readonly design: string;
  readonly variant: string;
  readonly seed: number;
  readonly status: RunStatus;
  readonly legal: boolean;
  readonly failure: Problem | null;
  /** What the evaluation found of its routes and timing, by dotted name. */
  readonly measures?: Readonly<Record<string, number | null>>;
  /** How its netlist differs from the input's, if it does. */
  readonly edit?: string;
  /** What could make its figures look better than they are. */
  readonly caveats?: readonly string[];
  /** Whether it started from a placement that was made elsewhere, and so has no time. */
  readonly imported?: boolean;
  /** The last value of each metric that its plugins reported. */
  readonly claims: Readonly<Record<string, number | null>>;
  readonly stages: readonly {
    name: string;
    plugin: string;
    seconds: number;
    hpwl: number;
    cached: boolean;
  }[];
  readonly sharedCores: boolean;
  readonly megabytes: number | null;
  /** Of entries in the store. */
  readonly keys: { readonly record?: string; readonly input?: string; readonly layout?: string };
}

export interface DesignEntry {
  readonly name: string;
  /** As seen from the folder of the comparison. */
  readonly files: readonly string[];
  readonly units?: string;
  readonly cells?: number;
}

export interface VariantEntry {
  readonly name: string;
  /** The config with every default filled in, as `run` takes it. Absent for an invalid one. */
  readonly config?: unknown;
  readonly plugins: Readonly<Record<string, PluginCode>>;
}

/** What `results.json` holds. */
export interface Results {
  readonly version: typeof RESULTS_VERSION;
  /** False if the comparison was interrupted, and `runs` lacks some. */
  readonly complete: boolean;
  readonly metric: ComparedMetric;
  readonly baseline: string;
  readonly seeds: number;
  readonly confidence: number;
  readonly designs: readonly DesignEntry[];
  readonly variants: readonly VariantEntry[];
  /** By design, then seed, then variant. */
  readonly runs: readonly RunRow[];
  readonly summary: Summary;
  /** The metrics that were chosen after the first, each with its own summary. */
  readonly further?: readonly Pick<Results, 'metric' | 'summary'>[];
}

/** The results as each of their metrics alone would have them. */
export function byMetric(results: Results): Results[] {
  return [results, ...(results.further ?? []).map((one) => ({ ...results, ...one }))];
}

function finite(value: number | null | undefined): number | null {
  return typeof value === 'number' && Number.isFinite(value) ? value : null;
}

export function rowOf(trial: Trial, record: RunRecord, key?: string): RunRow {
  const { status, failure, measures, stages, layout, evaluated = {}, caveats } = record;
  const imported = 'recipe' in trial ? trial.recipe.imported : undefined;
  const edit = record.edit ?? imported?.edit;
  const claims = stages.flatMap(({ metrics }) => Object.entries(metrics));
  return {
    design: trial.design,
    variant: trial.variant,
    seed: trial.seed,
    status,
    legal: measures !== undefined && !failure,
    hpwl: finite(measures?.hpwl),
    area: finite(measures?.area),
    displacement: imported ? null : finite(measures?.displacement),
    seconds: imported ? null : finite(measures?.seconds),
    measures: Object.fromEntries(Object.entries(evaluated).map(([name, value]) => [name, finite(value)])),
    ...(edit && { edit }),
    ...(caveats && { caveats }),
    ...(imported && { imported: true }),
    failure: failure ?? null,
    claims: Object.fromEntries(claims.map(([name, { value }]) => [name, finite(value)])),
    stages: stages.map(({ name, plugin, seconds, hpwl, cached }) => ({
      name,
      plugin,
      seconds,
      hpwl,
      cached,
    })),
    sharedCores: record.sharedCores,
    megabytes: finite(record.megabytes),
    keys: { record: key, input: 'recipe' in trial ? trial.recipe.task.input : undefined, layout },
  };
}

/** Null where the run has no such value. */
export function valueOf(row: RunRow, { name, source }: ComparedMetric): number | null {
  if (source === 'plugin') return finite(row.claims[name.slice(CLAIM.length)]);
  return finite(name.includes('.') ? row.measures?.[name] : row[name as keyof Measures]);
}

/** The folder of a comparison: its results, and what the store has of each run. */
export class Comparison {
  constructor(
    readonly results: Results,
    private readonly store: Store,
  ) {}

  static async open(folder: string): Promise<Comparison> {
    const file = join(folder, RESULTS_FILE);
    const refuse = (message: string, remedy: string): never => {
      throw new CellwrightError({ code: 'bad-results', file, message, remedy });
    };
    const again = 'Run the comparison again; what it finished is kept in the store.';
    const results: Results | null = await readFile(file, 'utf8')
      .then(JSON.parse)
      .catch((error: unknown) => refuse(`The results cannot be read: ${messageOf(error)}.`, again));
    if (results && results.version > RESULTS_VERSION) {
      refuse('These results are from a later release.', 'Upgrade cellwright.');
    }
    if (!results?.summary) return refuse('This file holds no comparison.', again);
    return new Comparison(results, new Store(join(folder, STORE_FOLDER)));
  }

  /** The final design, placement and figures of a run that left a layout. */
  layoutOf({ keys: { input, layout } }: RunRow): FinalLayout | undefined {
    return input && layout ? loadLayout(this.store, input, layout) : undefined;
  }

  /** The design as it was read, with what its readers need to write a layout back. */
  inputOf({ keys: { input } }: RunRow): Snapshot | undefined {
    return input ? this.store.load<Snapshot>(input) : undefined;
  }

  /** Its stages in full, with their curves, metrics and warnings. */
  stagesOf({ keys: { record } }: RunRow): RunRecord['stages'] {
    return (record ? this.store.load<RunRecord>(record)?.stages : undefined) ?? [];
  }
}

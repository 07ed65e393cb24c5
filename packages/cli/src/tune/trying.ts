import { keyOf, runTrials, valueOf } from '@cellwright/experiment';
import type { ComparedMetric, Measured, Point, Run, RunRow, Store, Trial } from '@cellwright/experiment';
import { interrupted } from '@cellwright/kernel';
import type { JobPool, Problem } from '@cellwright/kernel';
import type { CompareOptions } from '../compare/compare.js';
import type { DesignSpec } from '../compare/designs.js';
import { problemOf } from '../compare/recipes.js';
import type { Recipes } from '../compare/recipes.js';
import type { Variant } from '../compare/variants.js';
import type { Tuning } from './tuning.js';

interface Settings extends Pick<CompareOptions, 'signal' | 'retry' | 'jobs' | 'onOutput' | 'onRun'> {
  readonly store: Store;
  readonly recipes: Recipes;
  readonly designs: readonly DesignSpec[];
  readonly metrics: readonly ComparedMetric[];
  readonly budget: number;
  readonly variantAt: (point: Point) => Variant;
}

type Planned = Extract<Trial, { recipe: unknown }>;

/** Turns the points of a search into runs, on the store and the executor of a comparison. */
export class Trying {
  readonly rows: RunRow[] = [];
  /** Why the last point that could not run could not. */
  refusal?: Problem;
  /** By point, then by design, on the first seed. */
  private readonly trials = new Map<Point, Planned[]>();
  private pool?: Promise<JobPool>;

  constructor(private readonly settings: Settings) {}

  readonly identify = async (point: Point): Promise<string | undefined> => {
    const { recipes, designs, variantAt, signal } = this.settings;
    if (signal?.aborted) throw interrupted();
    const variant = variantAt(point);
    const trials: Planned[] = [];
    try {
      for (const design of designs) {
        const { seed, recipe } = await recipes.of(design, variant);
        trials.push({ design: design.name, variant: variant.name, seed, recipe });
      }
    } catch (error) {
      this.refusal = problemOf(error);
      return undefined;
    }
    this.trials.set(point, trials);
    return keyOf(
      trials.map(({ seed, recipe: { identities, task } }) => [
        seed,
        identities,
        task.input,
        task.threads,
        task.timeLimit,
      ]),
    );
  };

  readonly evaluate = async (runs: readonly Run[]): Promise<Measured[]> => {
    const { store, signal, retry, designs, metrics, budget, onRun } = this.settings;
    const trials = runs.map(({ point, instance }) => {
      const trial = (this.trials.get(point) as Planned[])[instance % designs.length];
      return { ...trial, seed: trial.seed + Math.floor(instance / designs.length) };
    });
    let done = this.rows.length;
    const rows = await runTrials(trials, {
      ...{ store, signal, retry, openPool: this.sharedPool },
      onRun: (row, stored) => onRun?.(row, { done: ++done, total: budget, stored }),
    });
    return rows.map((row) => {
      if (!row) throw interrupted();
      this.rows.push(row);
      const values = metrics.map((metric) => valueOf(row, metric) ?? NaN);
      return row.status === 'ok' && !values.some(Number.isNaN) ? values : undefined;
    });
  };

  /** The commonest first. */
  failures(): Tuning['failures'] {
    const found = new Map<string, Tuning['failures'][number]>();
    for (const { status, failure } of this.rows.filter((row) => row.status !== 'ok')) {
      const code = failure?.code ?? status;
      found.set(code, { code, runs: (found.get(code)?.runs ?? 0) + 1, message: failure?.message });
    }
    return [...found.values()].sort((a, b) => b.runs - a.runs);
  }

  async close(): Promise<void> {
    await this.pool?.then(
      (pool) => pool.close(),
      () => undefined,
    );
  }

  /** Its processes outlive a batch, since starting one costs as much as a small run. */
  private readonly sharedPool = async (): Promise<JobPool> => {
    const pool = await (this.pool ??= this.settings.recipes.openPool(this.settings));
    return {
      concurrency: pool.concurrency,
      execute: (job, signal) => pool.execute(job, signal),
      close: async () => undefined,
    };
  };
}

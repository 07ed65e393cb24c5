import { formatProblem, isCellwrightError, messageOf } from '@cellwright/kernel';
import type { OptionValues, Plugin, RunSettings, State } from '@cellwright/kernel';
import type { Design, PlacedDesign } from '@cellwright/model';

export interface TestInput extends PlacedDesign {
  readonly artifacts?: Readonly<Record<string, unknown>>;
}

export interface NamedDesign extends TestInput {
  readonly name: string;
}

/** What surrounds the plugin under test. */
export interface Surroundings {
  readonly options?: OptionValues;
  /** One plugin for each kind of service that is used. */
  readonly services?: readonly Plugin[];
  /** Stages that run first to meet its requirements; for a reader, the readers that it builds on. */
  readonly before?: readonly (Plugin | { readonly plugin: Plugin; readonly options?: OptionValues })[];
}

export interface RunSetup extends Surroundings, RunSettings {}

export interface Setup extends Surroundings {
  /** Inputs to use in place of the samples. */
  readonly designs?: readonly (TestInput | NamedDesign)[];
  /** Whether to try the degenerate designs. By default they are tried unless `designs` is given. */
  readonly degenerate?: boolean;
  /** Degenerate designs, by name, that the plugin may refuse as bad input; or the error codes it may use. */
  readonly refuses?: readonly string[];
  /** For a reader: the files of one good input. */
  readonly files?: readonly string[];
  /** For a refiner: options with which it makes no move, such as no passes. */
  readonly idle?: OptionValues;
  /** For a refiner or a detailed placer whose objective is not `hpwl`: how to measure it. Lower is better. */
  readonly objective?: (design: Design, state: State) => number;
  /** Checks that do not apply, each with the reason. */
  readonly skip?: Readonly<Partial<Record<CheckId, string>>>;
}

export type CheckId =
  | 'declaration'
  | 'results'
  | 'fixed-cells'
  | 'inputs'
  | 'determinism'
  | 'abort'
  | 'time-limit'
  | 'degenerate'
  | 'objective'
  | 'no-move'
  | 'pictures'
  | 'missing-file'
  | 'empty-file'
  | 'garbage-file'
  | 'round-trip'
  | 'bounds'
  | 'fixed-vertices'
  | 'cut'
  | 'one-point'
  | 'translation'
  | 'non-negative'
  | 'incremental'
  | 'undo';

/** One promise of a plugin. `run` rejects with the cause if it is broken. */
export interface Check {
  readonly id: CheckId;
  readonly name: string;
  /** Why the setup leaves this check out, if it does. */
  readonly skipped?: string;
  readonly run: () => Promise<void>;
}

export function check(id: CheckId, name: string, work: () => void | Promise<void>): Check {
  return { id, name, run: async () => work() };
}

export function ensure(condition: unknown, cause: string): asserts condition {
  if (!condition) throw new Error(cause);
}

export function explain(error: unknown): string {
  return isCellwrightError(error) ? formatProblem(error) : messageOf(error);
}

/** Equal but for rounding. Infinities of one sign are equal. */
export function near(a: number, b: number, tolerance = 1e-9): boolean {
  return a === b || Math.abs(a - b) <= tolerance * Math.max(1, Math.min(Math.abs(a), Math.abs(b)));
}

/** What `work` throws, or undefined if it ends well. */
export async function errorOf(work: () => unknown): Promise<unknown> {
  try {
    await work();
    return undefined;
  } catch (error) {
    return error ?? new Error('It threw nothing.');
  }
}

/** Does the work on the first call only, so that several checks can look at one run. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => (result ??= work());
}

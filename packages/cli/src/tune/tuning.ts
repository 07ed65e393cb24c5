import type { Summary } from '@cellwright/experiment';
import type { OutputFile } from '@cellwright/kernel';
import type { CompareOptions } from '../compare/compare.js';
import type { Experiment } from '../compare/experiment.js';
import type { ResolvedConfig } from '../config/resolved.js';
import type { Space } from './space-file.js';

export const TUNING_VERSION = 1;

export interface TuneOptions extends Omit<
  CompareOptions,
  'experiment' | 'root' | 'baseline' | 'skipInvalid'
> {
  readonly designs: Experiment['designs'];
  /** The path of a space file, or what one holds. The options beside it come first. */
  readonly space: string | Space;
  /** How many runs the search may make. Those of the confirmation come on top. */
  readonly budget: number;
  readonly with?: readonly string[];
  readonly holdOut?: Experiment['designs'];
  readonly search?: 'model' | 'random';
}

/** What `tuning.json` holds. */
export interface Tuning {
  readonly version: typeof TUNING_VERSION;
  readonly metrics: readonly string[];
  /** How many runs the search made. */
  readonly runs: number;
  /** The runs that did not end well, by the code of their error or else their status, with one message of each. */
  readonly failures: readonly { code: string; runs: number; message?: string }[];
  /** Every flow that was tried, with each run's values of the metrics; null where a run did not end well. */
  readonly candidates: readonly { choices: Record<string, unknown>; values: (readonly number[] | null)[] }[];
  /** Each is written as NAME.yaml, and is the variant NAME of the confirmation. */
  readonly winners: readonly { name: string; choices: Record<string, unknown> }[];
  /** By metric, the confirmation on the designs of the search, and on those that were held out. */
  readonly searched: readonly Summary[];
  readonly heldOut?: readonly Summary[];
}

/** A whole config, so that it means the same whatever becomes of its base. The comment says what was chosen. */
export async function winnerFile(
  { name, choices }: Tuning['winners'][number],
  config: ResolvedConfig,
): Promise<OutputFile> {
  const { stringify } = await import('yaml');
  const lines = Object.entries(choices).map(
    ([axis, value]) => `#   ${JSON.stringify(axis).slice(1, -1)}: ${JSON.stringify(value)}\n`,
  );
  const body = stringify(config, { aliasDuplicateObjects: false });
  return {
    name: `${name}.yaml`,
    content: `# Found by cellwright tune, which chose:\n${lines.join('')}${body}`,
  };
}

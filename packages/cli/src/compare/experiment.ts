import { dirname, resolve } from 'node:path';
import { CellwrightError, didYouMean, z } from '@cellwright/kernel';
import { parseData, readText, syntaxFault } from '../config/formats.js';
import { errorAt } from '../config/place.js';

export const EXPERIMENT_VERSION = 1;

const name = z.string().min(1);
const files = z.array(name).min(1);
const config = z.union([name, z.record(z.string(), z.unknown())]);

export const experimentSchema = z.strictObject({
  version: z.literal(EXPERIMENT_VERSION).optional(),
  designs: z
    .array(z.union([name, files, z.strictObject({ name: name.optional(), files, format: name.optional() })]))
    .min(1),
  /** The folder that the designs' paths start from, unless they start with a dot. */
  root: name.optional(),
  /** Files that every design needs, such as a library. */
  with: z.array(name).optional(),
  configs: z.union([z.array(name).min(1), z.record(name, config)]).optional(),
  /** By variant, a placement from elsewhere. `{design}` stands for the design's name. */
  placements: z.record(name, name).optional(),
  plugins: z.array(name).optional(),
  matrix: z.record(name, z.array(z.unknown()).min(1)).optional(),
  set: z.record(name, z.unknown()).optional(),
  seeds: z.int().min(1).max(100_000).optional(),
  metric: z.union([name, z.array(name).min(1)]).optional(),
  baseline: name.optional(),
  confidence: z.number().min(0.5).max(0.999).optional(),
});

/** What an experiment file holds. */
export type Experiment = z.output<typeof experimentSchema>;

/** Where an experiment's paths start from, and the file that its errors point at. */
export interface Origin {
  readonly folder: string;
  readonly file?: string;
}

export function parseExperiment(value: unknown, file?: string): Experiment {
  const parsed = experimentSchema.safeParse(value);
  // The parser's own copy would lack a variant that is named __proto__.
  if (parsed.success) return value as Experiment;
  const [issue] = parsed.error.issues;
  const stray = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const path = [...issue.path.map(String), ...stray];
  throw errorAt(
    { file, path },
    {
      code: 'bad-experiment',
      message: `${path.length > 0 ? `"${path.join('.')}"` : 'The experiment'} is not valid: ${issue.message}.`,
      remedy:
        path[0] === 'version'
          ? 'An experiment from a later release needs that release: upgrade cellwright.'
          : `${stray.map((key) => didYouMean(key, Object.keys(experimentSchema.shape))).join('')}docs/compare.md describes every key.`,
    },
  );
}

export async function readExperiment(file: string): Promise<Origin & { experiment: Experiment }> {
  const { value, ...origin } = await readData(file, 'experiment');
  return { ...origin, experiment: parseExperiment(value, file) };
}

export async function readData(
  file: string,
  what: 'experiment' | 'space',
): Promise<Origin & { value: unknown }> {
  const text = await readText(file);
  let value: unknown;
  try {
    value = parseData(file, text);
  } catch (error) {
    const { cause, line } = syntaxFault(error);
    throw new CellwrightError({
      code: 'unreadable-experiment',
      file,
      line,
      message: `The ${what} cannot be loaded: ${cause}.`,
      remedy: 'Correct the file. It may be YAML or JSON.',
    });
  }
  return { value, file, folder: dirname(resolve(file)) };
}

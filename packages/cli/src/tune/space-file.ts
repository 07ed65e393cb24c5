import { didYouMean, z } from '@cellwright/kernel';
import { experimentSchema } from '../compare/experiment.js';
import { errorAt } from '../config/place.js';

const SPACE_VERSION = 1;

const range = z
  .strictObject({
    min: z.number(),
    max: z.number(),
    log: z.boolean().optional(),
    step: z.number().positive().optional(),
  })
  .refine(({ min, max }) => min < max, 'min must be below max')
  .refine(({ min, log }) => !log || min > 0, 'a range with "log" must lie above zero');

const { designs, metric, ...shared } = experimentSchema.pick({
  designs: true,
  with: true,
  plugins: true,
  set: true,
  seeds: true,
  metric: true,
  confidence: true,
}).shape;

const spaceSchema = z.strictObject({
  version: z.literal(SPACE_VERSION).optional(),
  /** The config that is varied, and that the winner must beat. */
  base: z.union([z.string().min(1), z.record(z.string(), z.unknown())]).optional(),
  space: z
    .record(z.string().min(1), z.union([z.array(z.unknown()).min(1), range]))
    .refine((axes) => Object.keys(axes).length > 0, 'it is empty'),
  metric,
  /** Designs that the search never sees. */
  holdOut: designs.optional(),
  batch: z.int().min(1).max(1000).optional(),
  ...shared,
});

/** What a space file holds. */
export type Space = z.output<typeof spaceSchema>;

export function parseSpace(value: unknown, file?: string): Space {
  const parsed = spaceSchema.safeParse(value);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const stray = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const path = [...issue.path.map(String), ...stray];
  const isAxis = issue.code === 'invalid_union' && path[0] === 'space';
  const cause = isAxis
    ? 'expected a list of choices, or { min, max } with perhaps "log" and "step"'
    : issue.message;
  throw errorAt(
    { file, path },
    {
      code: 'bad-space',
      message: `${path.length > 0 ? `"${path.join('.')}"` : 'The space'} is not valid: ${cause}.`,
      remedy: `${stray.map((key) => didYouMean(key, Object.keys(spaceSchema.shape))).join('')}docs/tune.md describes every key.`,
    },
  );
}

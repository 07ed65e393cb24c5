import { didYouMean, z } from '@cellwright/kernel';
import type { Plugin } from '@cellwright/kernel';
import { flowItem, formOf, itemWith, name, optionValues, useFields } from './flow-schema.js';
import { errorAt } from './place.js';
import type { Place } from './place.js';

export const CONFIG_VERSION = 1;

export const serviceUse = z.strictObject(useFields);
const service = z.union([name, serviceUse]);

export const anchorFields = {
  before: name.optional().describe('Insert before the first stage with this id or name.'),
  after: name.optional().describe('Insert after the last stage with this id or name.'),
};
const insertion = itemWith(anchorFields).refine(
  ({ before, after }) => (before === undefined) !== (after === undefined),
  {
    error: 'expected either "before" or "after"',
  },
);

const pluginEntry = z.union([
  name,
  z.strictObject({ inlineFrom: name.describe('A JS or TS config whose inline plugins are wanted.') }),
  // The registry checks these, as it does every plugin.
  z.custom<Plugin | readonly Plugin[]>((value) => typeof value === 'object' && value !== null),
]);

const extension = z.string().regex(/^\.[a-z0-9_-]+$/, 'expected a lower-case extension such as ".aux"');

export const configSchema = z.strictObject({
  $schema: z.string().optional().describe('For editors; Cellwright ignores it.'),
  version: z.literal(CONFIG_VERSION).optional().describe('The version of the config format.'),
  extends: z
    .union([name, z.array(name).min(1)])
    .optional()
    .describe('The preset or config file to start from, or several, each laid over those before it.'),
  plugins: z.array(pluginEntry).optional().describe('Further plugins: packages, paths or inline objects.'),
  seed: z.int().min(0).optional().describe('The seed of every random choice.'),
  threads: z.int().min(1).max(256).optional().describe('How many threads a stage may use.'),
  timeLimit: z.number().positive().optional().describe('Seconds after which stages return their best.'),
  readers: z.record(extension, name).optional().describe('Reader ids by file extension.'),
  services: z.record(name, service.optional()).optional().describe('The plugin behind each kind of service.'),
  options: z.record(name, optionValues).optional().describe('Options by plugin id or by stage name.'),
  setup: z.array(flowItem).optional().describe('The stages before the flow.'),
  flow: z.array(flowItem).optional().describe('The stages, in order.'),
  finish: z.array(flowItem).optional().describe('The stages after the flow.'),
  prepare: z
    .record(name, z.array(z.union([name, z.strictObject({ ...useFields, as: name.optional() })])))
    .optional()
    .describe('By feature of a design: the stages that go ahead of one that cannot handle it.'),
  replace: z
    .record(name, z.union([flowItem, z.array(flowItem).min(1)]))
    .optional()
    .describe('Stages to swap for others, by id or name.'),
  remove: z.array(name).optional().describe('Stages to leave out, by id or name.'),
  insert: z.array(insertion).optional().describe('Stages to add beside others.'),
});

export type Config = z.output<typeof configSchema>;

/** Gives a JS or TS config its types. */
export function defineConfig(config: Config): Config {
  return config;
}

export function parseConfig(value: unknown, place: Place): Config {
  const parsed = configSchema.safeParse(value, { reportInput: true });
  if (parsed.success) return parsed.data;
  const issue = innermost(parsed.error.issues[0]);
  const path = issue.path.map((key) => (typeof key === 'number' ? key : String(key)));
  if (issue.code === 'unrecognized_keys') {
    const [key, known] = [issue.keys[0], keysAt(path, issue.input)];
    throw errorAt(
      { ...place, path: [...path, key] },
      {
        code: 'unknown-key',
        message: `There is no config key "${[...path, key].join('.')}".`,
        remedy: `${didYouMean(key, known)}The keys here: ${known.join(', ')}.`,
      },
    );
  }
  const subject = path.length > 0 ? `"${path.join('.')}"` : 'The config';
  const shown = typeof issue.input === 'number' ? String(issue.input) : JSON.stringify(issue.input);
  const cause = issue.code === 'invalid_union' ? 'expected a name or an object' : issue.message;
  throw errorAt(
    { ...place, path },
    {
      code: 'bad-config',
      message: `${subject} cannot be ${shown?.slice(0, 80) ?? 'left out'}: ${cause}.`,
      remedy:
        path[0] === 'version'
          ? 'A config from a later release needs that release: upgrade cellwright.'
          : 'Correct it; docs/config.md describes every key.',
    },
  );
}

/** For a value that fits no branch of a union, the complaint of the branch that it was meant for. */
function innermost(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  let inner: z.core.$ZodIssue | undefined;
  if (issue.code === 'invalid_key') inner = issue.issues[0];
  if (issue.code === 'invalid_union') {
    const all = issue.errors.flat().map((one) => (one.code === 'invalid_union' ? innermost(one) : one));
    inner = all.find(({ code }) => code === 'unrecognized_keys') ?? all.find(({ path }) => path.length > 0);
  }
  return inner ? innermost({ ...inner, path: [...issue.path, ...inner.path] }) : issue;
}

function keysAt(path: readonly (string | number)[], item: unknown): string[] {
  if (path.length === 0) return Object.keys(configSchema.shape).filter((key) => key !== '$schema');
  if (path[0] === 'services') return Object.keys(useFields);
  return Object.keys({
    ...(path[0] === 'insert' && path.length === 2 && anchorFields),
    ...formOf(Object(item)),
  }).filter((key) => key !== 'within');
}

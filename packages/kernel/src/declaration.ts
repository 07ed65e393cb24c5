import { CellwrightError, Definitions, FEATURES } from '@cellwright/design';
import { z } from 'zod';
import { PLUGIN_KINDS } from './kinds.js';
import { API_VERSION, KERNEL_ADDRESS, roleOf, withNames } from './plugin.js';
import type { Plugin } from './plugin.js';
import { didYouMean } from './suggest.js';

const names = z.array(z.string()).optional();
const METHODS = { reader: 'read', stage: 'run', service: 'create' } as const;

const declarationSchema = z.object({
  id: z
    .string()
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*(\/[a-z0-9-]+)?$/, 'expected lower-case words joined by hyphens'),
  kind: z.string().min(1),
  summary: z.string().min(1),
  options: z.instanceof(z.ZodObject, { error: 'expected z.object({...})' }).optional(),
  services: names,
  metrics: z
    .record(z.string(), z.object({ unit: z.string(), better: z.enum(['lower', 'higher', 'neither']) }))
    .optional(),
  requires: names,
  provides: names,
  keeps: names,
  unsupported: names,
  resolves: names,
  changes: z.array(z.enum(['design', 'netlist', 'placement', 'fixed-cells'])).optional(),
  defines: z.array(z.object({ defines: z.string(), name: z.string().min(1) })).optional(),
  extensions: z.array(z.string().startsWith('.')).optional(),
  preset: z.string().optional(),
  presetFor: z.custom((value) => typeof value === 'function').optional(),
});

/** Checks that a value from outside is a plugin for this kernel. `origin` says where it came from. */
export function asPlugin(value: unknown, origin: string): Plugin {
  const invalid = (cause: string): CellwrightError =>
    new CellwrightError({
      code: 'invalid-plugin',
      message: `${origin} is not a valid plugin: ${cause}.`,
      remedy: 'Its default export must be the result of definePlugin({ id, kind, summary, ... }).',
    });
  if (typeof value !== 'object' || value === null) throw invalid('it is not an object');
  const fields = withNames(value) as Record<string, unknown>;
  checkStamp(fields, origin);
  const parsed = declarationSchema.safeParse(fields);
  if (!parsed.success)
    throw invalid(`${parsed.error.issues[0].path.join('.')}: ${parsed.error.issues[0].message}`);
  const { kind, extensions, unsupported = [], resolves = [], defines = [] } = parsed.data;
  const isOwn = (name: string): boolean => defines.some((definition) => definition.name === name);
  const plugin = fields as unknown as Plugin;
  const method = METHODS[roleOf(plugin)];
  const known = isOwn(kind) || PLUGIN_KINDS.includes(plugin.kind);
  if (!known && method === 'run' && !(fields.requires ?? fields.provides))
    throw invalid(
      `kind: "${kind}" is not among ${PLUGIN_KINDS.join(', ')}, so it needs defineKind, "requires" or "provides"`,
    );
  const feature = [...unsupported, ...resolves].find(
    (name) => !Object.hasOwn(FEATURES, name) && !isOwn(name),
  );
  if (feature)
    throw invalid(
      `${unsupported.includes(feature) ? 'unsupported' : 'resolves'}: "${feature}" is not among ${Object.keys(FEATURES).join(', ')}, and needs defineFeature`,
    );
  if (typeof (fields.useClass ?? fields[method]) !== 'function') {
    throw invalid(`a ${kind} needs a "${method}" function or a "useClass"`);
  }
  if (kind === 'reader' && !extensions) throw invalid('a reader needs "extensions"');
  return plugin;
}

function checkStamp({ apiVersion, kernel }: Record<string, unknown>, origin: string): void {
  if (apiVersion !== API_VERSION) {
    const stated =
      apiVersion === undefined ? 'states no API version' : `is for API version ${String(apiVersion)}`;
    throw new CellwrightError({
      code: 'wrong-api-version',
      message: `${origin} ${stated}, and this kernel has version ${API_VERSION}.`,
      remedy: `Install a release made for this kernel; in your own plugin, use definePlugin or set apiVersion: ${API_VERSION}.`,
    });
  }
  if (kernel !== undefined && kernel !== KERNEL_ADDRESS) {
    throw new CellwrightError({
      code: 'two-kernels',
      message: `${origin} loaded a second copy of the kernel: ${String(kernel)} beside ${KERNEL_ADDRESS}.`,
      remedy:
        'Make @cellwright/kernel a peer dependency of the plugin, install both in one project, and run npm dedupe.',
    });
  }
}

/** The plugin's options with their defaults filled in. A name that it does not declare is an error. */
export function parseOptions(
  plugin: Plugin,
  given: Readonly<Record<string, unknown>>,
): Record<string, unknown> {
  const schema = plugin.options ?? z.object({});
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new CellwrightError({
      code: 'unknown-option',
      message: `Plugin "${plugin.id}" has no option "${unknown}".`,
      remedy:
        didYouMean(unknown, known) + (known.length ? `Its options: ${known.join(', ')}.` : 'It takes none.'),
    });
  }
  const parsed = schema.safeParse(given, { reportInput: true });
  if (parsed.success) return parsed.data;
  const { path, input, message } = parsed.error.issues[0];
  // JSON would show NaN and Infinity as null.
  const shown = typeof input === 'number' ? input : (JSON.stringify(input) ?? 'left out');
  throw new CellwrightError({
    code: 'bad-option',
    message: `Option ${[plugin.id, ...path].join('.')} cannot be ${shown}: ${message}.`,
    remedy: `"cellwright plugins ${plugin.id}" describes its options.`,
  });
}

/** All that these plugins define, beside what is standard. */
export function definitionsOf(users: readonly { readonly plugin: Plugin }[]): Definitions {
  const own = users.flatMap(({ plugin }) => plugin.defines ?? []);
  const definitions = new Definitions(own);
  const odd = own.find(
    (one) => one.defines === 'artifact' && one.version !== definitions.artifact(one.name)?.version,
  );
  if (!odd) return definitions;
  throw new CellwrightError({
    code: 'artifact-version',
    message: `The plugins of this flow have different versions of the artifact "${odd.name}".`,
    remedy: 'Install releases of them that agree on it.',
  });
}

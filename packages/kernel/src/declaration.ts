import { FEATURES } from '@cellwright/design';
import { z } from 'zod';
import { CellwrightError } from './errors.js';
import { PLUGIN_KINDS, STAGE_KINDS } from './kinds.js';
import { API_VERSION, KERNEL_ADDRESS } from './plugin.js';
import type { Plugin } from './plugin.js';
import { SERVICE_KINDS } from './services.js';
import { didYouMean } from './suggest.js';

const features = z.array(z.enum(Object.keys(FEATURES))).optional();

const declarationSchema = z.object({
  id: z
    .string()
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*(\/[a-z0-9-]+)?$/, 'expected lower-case words joined by hyphens'),
  kind: z.enum(PLUGIN_KINDS),
  summary: z.string().min(1),
  options: z.instanceof(z.ZodObject, { error: 'expected z.object({...})' }).optional(),
  services: z.array(z.enum(SERVICE_KINDS)).optional(),
  metrics: z
    .record(z.string(), z.object({ unit: z.string(), better: z.enum(['lower', 'higher', 'neither']) }))
    .optional(),
  requires: z.array(z.string()).optional(),
  provides: z.array(z.string()).optional(),
  unsupported: features,
  resolves: features,
  changes: z.array(z.enum(['design', 'placement', 'fixed-cells'])).optional(),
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
  const fields = value as Record<string, unknown>;
  checkStamp(fields, origin);
  const parsed = declarationSchema.safeParse(value);
  if (!parsed.success)
    throw invalid(`${parsed.error.issues[0].path.join('.')}: ${parsed.error.issues[0].message}`);
  const { kind, extensions } = parsed.data;
  const method = kind === 'reader' ? 'read' : kind in STAGE_KINDS ? 'run' : 'create';
  if (typeof (fields.useClass ?? fields[method]) !== 'function') {
    throw invalid(`a ${kind} needs a "${method}" function or a "useClass"`);
  }
  if (kind === 'reader' && !extensions) throw invalid('a reader needs "extensions"');
  return value as Plugin;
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

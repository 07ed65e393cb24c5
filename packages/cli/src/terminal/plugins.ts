import { PLUGIN_KINDS } from '@cellwright/kernel';
import type { OptionSchema, PluginDescription } from '../plugins/describe.js';
import { formatTable } from './text.js';

/** By kind, in the order of a flow. */
export function formatPlugins(plugins: readonly PluginDescription[]): string {
  const sorted = [...new Set([...PLUGIN_KINDS, ...plugins.map(({ kind }) => kind)])].flatMap((kind) =>
    plugins.filter((plugin) => plugin.kind === kind),
  );
  return formatTable(sorted.map(({ id, kind, summary }) => [id, kind, summary]));
}

/** Label and text of what the plugin declares, apart from its options and metrics. */
export function factsOf(plugin: PluginDescription): string[][] {
  return [
    ['Reference', plugin.reference ?? ''],
    ['Reads', plugin.extensions.join(', ')],
    ['Requires', plugin.requires.join(', ')],
    ['Provides', plugin.provides.join(', ')],
    ['Cannot handle', plugin.unsupported.join(', ')],
    ['Services', plugin.services.join(', ')],
  ].filter(([, text]) => text !== '');
}

export function formatPlugin(plugin: PluginDescription): string {
  const options = Object.entries(plugin.options).map(([name, schema]) => formatOption(name, schema));
  const metrics = Object.entries(plugin.metrics).map(([name, { unit, better, description = '' }]) => [
    name,
    unit,
    better === 'neither' ? '' : `${better} is better`,
    description,
  ]);
  return [
    `${plugin.id} (${plugin.kind}): ${plugin.summary}`,
    formatTable(factsOf(plugin)),
    options.length > 0 ? `Options\n${options.join('\n')}` : 'It has no options.',
    metrics.length > 0 ? `Metrics\n${formatTable(metrics, '  ')}` : '',
  ]
    .filter((part) => part !== '')
    .join('\n\n');
}

function formatOption(name: string, schema: OptionSchema): string {
  const value = schema.default === undefined ? '' : ` = ${JSON.stringify(schema.default)}`;
  const notes = [valuesOf(schema), schema.unit].filter(Boolean).join('; ');
  return `  ${name}${value}  (${notes})${schema.description ? `\n      ${schema.description}` : ''}`;
}

export function valuesOf(schema: OptionSchema): string {
  if (schema.anyOf) return schema.anyOf.map(valuesOf).join(' or ');
  if (schema.enum) return schema.enum.join(' | ');
  if (schema.const !== undefined) return String(schema.const);
  const { exclusiveMinimum, minimum, exclusiveMaximum, maximum } = schema;
  const bounds = Object.entries({
    '>': exclusiveMinimum,
    '>=': minimum,
    '<': exclusiveMaximum,
    '<=': maximum,
  })
    .filter(([, bound]) => typeof bound === 'number' && Math.abs(bound) < Number.MAX_SAFE_INTEGER)
    .map(([relation, bound]) => `${relation} ${bound}`);
  return [schema.type ?? 'any', ...bounds].join(', ');
}

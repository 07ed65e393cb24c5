import { PLUGIN_KINDS } from '@cellwright/kernel';
import { factsOf, valuesOf } from '../terminal/plugins.js';
import type { PluginDescription } from './describe.js';

const HEAD = `# Plugin reference

Generated from the plugins' declarations by \`npm run docs\`. \`cellwright plugins ID\` prints the same, and the
package's README in [plugins/](../plugins) gives the method and its limits.`;

/** The page docs/plugins.md. */
export function pluginReference(plugins: readonly PluginDescription[]): string {
  const kinds = [...new Set([...PLUGIN_KINDS, ...plugins.map(({ kind }) => kind)])]
    .map((kind) => ({
      kind,
      members: plugins.filter((plugin) => plugin.kind === kind),
    }))
    .filter(({ members }) => members.length > 0);
  const link = ({ id }: PluginDescription): string => `[${id}](#${id.replace('/', '')})`;
  const contents = table(
    ['Kind', 'Plugins'],
    kinds.map(({ kind, members }) => [kind, members.map(link).join(', ')]),
  );
  const sections = kinds.flatMap(({ kind, members }) => [`## Kind: ${kind}`, ...members.flatMap(entry)]);
  return `${[HEAD, contents, ...sections].filter(Boolean).join('\n\n')}\n`;
}

function entry(plugin: PluginDescription): string[] {
  const metrics = Object.entries(plugin.metrics).map(
    ([name, { unit, better }]) =>
      `\`${name}\` (${unit}${better === 'neither' ? '' : `, ${better} is better`})`,
  );
  const facts = [...factsOf(plugin), ...(metrics.length > 0 ? [['Metrics', metrics.join(', ')]] : [])];
  const options = Object.entries(plugin.options).map(([name, schema]) => [
    `\`${name}\``,
    schema.default === undefined ? '' : `\`${JSON.stringify(schema.default)}\``,
    valuesOf(schema),
    schema.unit ?? '',
    schema.description ?? '',
  ]);
  return [
    `### ${plugin.id}`,
    plugin.summary,
    facts.map(([label, text]) => `- ${label}: ${text}`).join('\n'),
    options.length > 0 ? table(['Option', 'Default', 'Values', 'Unit', 'Meaning'], options) : '',
  ];
}

function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [header, header.map(() => '---'), ...rows].map(line).join('\n');
}

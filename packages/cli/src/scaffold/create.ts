import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { CellwrightError, didYouMean, PLUGIN_KINDS } from '@cellwright/kernel';
import { writeFiles } from '../output/folder.js';
import { builtInCatalog } from '../plugins/catalog.js';
import { exampleOf, packageFiles } from './files.js';
import type { NewPlugin } from './files.js';
import { PLACER_PARTS } from './package-manifest.js';
import { PYTHON_KINDS, pythonFiles } from './python.js';

export const TEMPLATE_KINDS: readonly string[] = [...PLUGIN_KINDS, ...PLACER_PARTS];

/** Writes the package into a folder that is new or empty. */
export async function createPlugin(
  name: string,
  kind?: string,
  out?: string,
  language: 'typescript' | 'python' = 'typescript',
): Promise<NewPlugin & { example: string }> {
  const { id, packageName, base } = parseName(name);
  const inPython = language === 'python';
  const chosen = inPython
    ? parseKind(kind ?? PYTHON_KINDS[0], PYTHON_KINDS)
    : parseKind(kind, TEMPLATE_KINDS);
  const plugin = { id, packageName, kind: chosen, folder: out ?? base };
  const { folder } = plugin;
  if (
    existsSync(folder) &&
    (!statSync(folder).isDirectory() || readdirSync(folder).some((entry) => entry !== '.git'))
  ) {
    throw new CellwrightError({
      code: 'would-overwrite',
      file: resolve(folder),
      message: 'This exists, and is not an empty folder.',
      remedy: 'Choose another name, or another folder with --out.',
    });
  }
  for (const [part, files] of Object.entries(inPython ? { '.': pythonFiles(plugin) } : packageFiles(plugin)))
    await writeFiles(join(folder, part), files);
  return { ...plugin, example: exampleOf(plugin) };
}

function parseName(name: string): { id: string; packageName: string; base: string } {
  const [, scope = '', base, id] =
    /^(@[a-z0-9][a-z0-9._-]*\/)?((?:cellwright-plugin-)?([a-z0-9]+(?:-[a-z0-9]+)*))$/.exec(name) ?? [];
  if (id === undefined) {
    throw new CellwrightError({
      code: 'bad-usage',
      message: `"${name}" cannot be a plugin's name.`,
      remedy: 'Use lower-case words joined by hyphens, such as my-legalizer. --out names the folder.',
    });
  }
  if (builtInCatalog([]).ids.includes(id)) {
    const remedy = `Choose another name, such as my-${id}.`;
    throw new CellwrightError({ code: 'duplicate-id', message: `"${id}" is a built-in plugin.`, remedy });
  }
  return { id, base, packageName: `${scope}cellwright-plugin-${id}` };
}

function parseKind(given: string | undefined, kinds: readonly string[]): string {
  if (given !== undefined && kinds.includes(given)) return given;
  throw new CellwrightError({
    code: 'bad-usage',
    message:
      given === undefined
        ? 'Say which kind of plugin with --kind.'
        : `There is no template for the kind "${given}".`,
    remedy: `${given === undefined ? '' : didYouMean(given, kinds)}The kinds: ${kinds.join(', ')}.`,
  });
}

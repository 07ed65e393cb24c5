import { existsSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CellwrightError } from '@cellwright/kernel';
import { locateModule } from '../plugins/modules.js';
import { findConfigFile, readConfigFile } from './files.js';
import { blamePlace } from './place.js';
import { presetFile, presetNames, settingsFile } from './presets.js';
import { parseConfig } from './schema.js';
import type { Config } from './schema.js';

/** One of the configs that are laid over each other. */
export interface Layer {
  readonly config: Config;
  readonly origin: 'preset' | 'user' | 'command-line';
  readonly file?: string;
  /** Where its paths and packages are resolved from. */
  readonly folder: string;
  /** Whether a plugin that it puts in its own place keeps its options, as on an axis of a comparison. */
  readonly keepsOptions?: boolean;
}

/** The config that was asked for, or else the one found from `cwd`, if there is one. */
export async function chosenLayer(
  choice: string | Config | undefined,
  cwd: string,
): Promise<Layer | undefined> {
  if (typeof choice === 'string') return namedLayer(choice, cwd);
  if (choice !== undefined) return { config: parseConfig(choice, { path: [] }), origin: 'user', folder: cwd };
  const found = await findConfigFile(cwd);
  return found && { ...found, origin: 'user', folder: dirname(found.file) };
}

/** A preset, or else a file, which may be one that a package exports. */
export async function namedLayer(name: string, folder: string): Promise<Layer> {
  const file = resolve(folder, name);
  if (presetNames().includes(name)) return fileLayer(presetFile(name), 'preset');
  if (name !== '' && existsSync(file)) return fileLayer(file, 'user');
  if (!/[./\\]/.test(name)) return fileLayer(presetFile(name), 'preset');
  const exported = locateModule(name, folder);
  if (exported) return fileLayer(fileURLToPath(exported), 'preset');
  throw new CellwrightError({
    code: 'missing-config',
    message: `There is no config file ${file}.`,
    remedy: `Correct the path, or name a preset: ${presetNames().join(', ')}.`,
  });
}

export function baseLayer(): Promise<Layer> {
  return settingsLayer('base');
}

/** One of the built-in configs that are no presets. */
export function settingsLayer(name: 'base' | 'cluster' | 'evaluation'): Promise<Layer> {
  return fileLayer(settingsFile(name), 'preset');
}

/** The base, then all that `top` extends, and `top` last. `presetFor` serves a chain that has no flow. */
export async function layersUnder(
  top: Layer,
  presetFor?: (chain: readonly Layer[]) => Promise<string>,
): Promise<Layer[]> {
  const chain = await chainOf(top, []);
  if (chain[0].config.flow) return [await baseLayer(), ...chain];
  const preset = await blamePlace({ file: chain[0].file, path: ['extends'] }, async () =>
    namedLayer((await presetFor?.(chain)) ?? 'default', chain[0].folder),
  );
  return [...(await layersUnder(preset)), ...chain];
}

/** What a layer extends, and then the layer. `heirs` are the layers that led to it. */
async function chainOf(layer: Layer, heirs: readonly Layer[]): Promise<Layer[]> {
  const { config, file, folder } = layer;
  const chain: Layer[] = [];
  for (const name of [config.extends ?? []].flat()) {
    const parent = await blamePlace({ file, path: ['extends'] }, async () => {
      const found = await namedLayer(name, folder);
      refuseCycle([found, layer, ...heirs]);
      return found;
    });
    chain.push(...(await chainOf(parent, [layer, ...heirs])));
  }
  return [...chain, layer];
}

function refuseCycle(chain: readonly Layer[]): void {
  const files = chain.flatMap(({ file }) => (file === undefined ? [] : realpathSync(file)));
  if (new Set(files).size === files.length) return;
  throw new CellwrightError({
    code: 'config-cycle',
    message: `These configs extend each other: ${files.reverse().join(' -> ')}.`,
    remedy: 'Make one of them extend a preset, or give it a flow of its own.',
  });
}

async function fileLayer(file: string, origin: Layer['origin']): Promise<Layer> {
  return { ...(await readConfigFile(file)), origin, folder: dirname(file) };
}

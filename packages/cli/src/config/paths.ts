import { isAbsolute, relative, resolve, sep } from 'node:path';
import { parseOptions } from '@cellwright/kernel';
import type { OptionValues, Plugin } from '@cellwright/kernel';
import { givenOptions, optionsOf } from './merge.js';
import type { Merged, OptionOwner } from './merge.js';

/** The options that a plugin marks with `.meta({ path: true })`. */
export function pathOptionsOf(plugin: Plugin): string[] {
  return Object.entries(plugin.options?.shape ?? {}).flatMap(([name, schema]) =>
    schema.meta?.()?.path ? name : [],
  );
}

/**
 * The given options, with paths as seen from `folder`. A path starts from the folder of the config that gives it,
 * and a default from that of the config that names the plugin.
 */
export function optionsFrom(
  folder: string,
  merged: Merged,
  owner: OptionOwner,
  plugin: Plugin,
): OptionValues {
  const options = { ...optionsOf(merged, owner) };
  for (const name of pathOptionsOf(plugin)) {
    const layer =
      givenOptions(merged, owner).get(name)?.layer ?? ('layer' in owner ? owner.layer : undefined);
    const value = options[name] ?? parseOptions(plugin, options)[name];
    const moved = (path: unknown): unknown =>
      typeof path !== 'string' || isAbsolute(path)
        ? path
        : relative(folder, resolve(layer?.folder ?? '.', path)).replaceAll(sep, '/') || '.';
    if (value !== undefined) options[name] = Array.isArray(value) ? value.map(moved) : moved(value);
  }
  return options;
}

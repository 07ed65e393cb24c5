import { isDeepStrictEqual } from 'node:util';
import { parseOptions } from '@cellwright/kernel';
import type { OptionValues, Plan, PluginUse, Registry, StageUse } from '@cellwright/kernel';
import { entryFrom } from '../plugins/listed.js';
import type { ListedPlugin, PluginReference } from '../plugins/listed.js';
import type { Merged, OptionOwner, Settings } from './merge.js';
import { optionsFrom } from './paths.js';
import { CONFIG_VERSION } from './schema.js';
import { controlsOf, isUncertain } from './stages.js';
import type { Section } from './stages.js';

/** A config that extends nothing and leaves no option to its default: what `config.json` holds. */
export interface ResolvedConfig extends Settings, Readonly<Record<Section, StageUse[]>> {
  readonly version: typeof CONFIG_VERSION;
  readonly plugins: PluginReference[];
  readonly readers: Readonly<Record<string, string>>;
  readonly services: Readonly<Record<string, PluginUse>>;
  /** Those of the readers. Stages and services carry their own. */
  readonly options: Readonly<Record<string, OptionValues>>;
}

interface Resolvable {
  readonly merged: Merged;
  readonly registry: Registry;
  readonly listed: readonly ListedPlugin[];
  readonly plan: Plan;
}

/** Plugin paths are written as seen from `folder`. */
export async function resolveConfig(project: Resolvable, folder: string): Promise<ResolvedConfig> {
  const { merged, registry, listed, plan } = project;
  const filled = async (owner: OptionOwner): Promise<OptionValues> => {
    const plugin = await registry.get(owner.use);
    const given = optionsFrom(folder, merged, owner, plugin);
    const parsed = Object.entries(parseOptions(plugin, given));
    // A default that JSON would spoil, such as Infinity, is left to apply again.
    return { ...Object.fromEntries(parsed.filter(([, value]) => survivesJson(value))), ...given };
  };
  const sections: Record<Section, StageUse[]> = { setup: [], flow: [], finish: [] };
  for (const stage of merged.stages) {
    const { within, ...controls } = controlsOf(stage);
    const uncertain = within?.some(isUncertain) && { within };
    sections[stage.section].push({ use: stage.use, ...controls, ...uncertain, options: await filled(stage) });
  }
  const services: Record<string, PluginUse> = {};
  for (const [kind, entry] of merged.services) {
    // The executor has no bearing on a result, and its options may hold a password.
    if (kind !== 'executor') services[kind] = { use: entry.use, options: await filled(entry) };
  }
  const options: Record<string, OptionValues> = {};
  for (const { plugin } of plan.readers) options[plugin.id] = await filled({ use: plugin.id });
  for (const { plugin, loaded } of plan.services) {
    const given = merged.layers.some(({ config }) => config.options?.[plugin.id]);
    if (given && !loaded) options[plugin.id] = await filled({ use: plugin.id });
  }
  return {
    version: CONFIG_VERSION,
    plugins: listed.map((plugin) => entryFrom(plugin, folder)),
    ...merged.settings,
    readers: Object.fromEntries([...merged.readers].map(([extension, { use }]) => [extension, use])),
    services,
    options,
    ...sections,
  };
}

function survivesJson(value: unknown): boolean {
  return typeof value !== 'bigint' && isDeepStrictEqual(JSON.parse(JSON.stringify([value])), [value]);
}

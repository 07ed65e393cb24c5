import { isStagePlugin, rulesOf } from '@cellwright/kernel';
import type { Registry, StagePlugin } from '@cellwright/kernel';
import type { Merged } from './merge.js';
import { entryOf } from './stages.js';
import type { Entry, StageEntry } from './stages.js';

/**
 * Puts the stages that `prepare` lists for a feature ahead of the first placer that cannot handle it, unless an
 * earlier stage resolves it. They run only for a design that has the feature.
 */
export async function withPreparations(merged: Merged, registry: Registry): Promise<Merged> {
  const preparations = new Map<string, Entry[]>();
  for (const layer of merged.layers) {
    for (const [feature, uses] of Object.entries(layer.config.prepare ?? {})) {
      preparations.set(
        feature,
        uses.map((use, index) => ({ ...entryOf(use, layer, 'prepare', feature, index), when: feature })),
      );
    }
  }
  // A plugin that cannot be loaded is reported later, with its place in the config.
  const pluginOf = async ({ use }: Entry): Promise<StagePlugin | undefined> => {
    const plugin = await registry.get(use).catch(() => undefined);
    return plugin && isStagePlugin(plugin) ? plugin : undefined;
  };
  const plugins = await Promise.all(merged.stages.map(pluginOf));
  const stages: StageEntry[] = [];
  const aliases = new Set(merged.aliases);
  const resolved: { feature: string; tries: string }[] = [];
  for (const [index, stage] of merged.stages.entries()) {
    const plugin = plugins[index];
    const requires = plugin ? rulesOf(plugin).requires : [];
    const tries = triesOf(stage);
    for (const feature of requires.includes('rows') ? (plugin?.unsupported ?? []) : []) {
      if (resolved.some((earlier) => earlier.feature === feature && tries.startsWith(earlier.tries)))
        continue;
      resolved.push({ feature, tries });
      for (const entry of preparations.get(feature) ?? []) {
        // A stage that goes on from a placement must not have it replaced.
        const goesOn = requires.some((fact) => fact === 'global-placement' || fact === 'legal-placement');
        if (goesOn && (await pluginOf(entry))?.kind === 'global-placer') continue;
        stages.push({ ...entry, section: stage.section, within: stage.within });
        if (entry.as !== undefined) aliases.add(entry.as);
      }
    }
    for (const feature of plugin?.resolves ?? []) resolved.push({ feature, tries });
    stages.push(stage);
  }
  return { ...merged, stages, aliases };
}

/** The tries that a stage lies in. What it resolves holds for later stages of the same tries only. */
function triesOf({ within = [] }: StageEntry): string {
  return within.map(({ kind, group, index }) => (kind === 'bestOf' ? `${group}.${index} ` : '')).join('');
}

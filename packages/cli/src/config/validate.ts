import {
  CellwrightError,
  didYouMean,
  parseOptions,
  planService,
  roleOf,
  SERVICE_KINDS,
} from '@cellwright/kernel';
import type { Plan, Plugin, Registry, StageEvent } from '@cellwright/kernel';
import { validateConditions, validateMetrics } from './conditions.js';
import { flowSpecOf, givenOptions, mergeLayers, optionsOf } from './merge.js';
import type { Merged, OptionOwner } from './merge.js';
import { blamePlace, errorAt, lineOf } from './place.js';
import type { Place } from './place.js';
import { namesOf } from './stages.js';

export type Warning = Extract<StageEvent, { type: 'warning' }>;

/**
 * Checks every id and option that the config names. The kernel checks them too, but cannot say which line
 * of which file is at fault. Returns the ids of the readers and the fallback services that were given options.
 */
export async function validateEntries(merged: Merged, registry: Registry): Promise<string[]> {
  for (const [kind, { place, layer }] of merged.services)
    if (layer.origin !== 'preset') await validateServiceKind(kind, place, registry);
  const entries = [...merged.stages, ...merged.services.values()];
  // Started together so that they load side by side, then awaited in order so that the first fault is told.
  await Promise.allSettled(entries.map(({ use }) => registry.get(use)));
  for (const entry of entries) {
    await validateOptions(merged, entry, await blamePlace(entry.place, () => registry.get(entry.use)));
  }
  await validateConditions(merged.stages, registry);
  await validateMetrics(merged.stages, registry);
  const spec = flowSpecOf(merged);
  for (const [kind, { place }] of merged.services) {
    await blamePlace(place, () => planService(spec, registry, kind));
  }
  await validateReaders(merged, registry);

  const ids = new Set<string>();
  for (const { config, file } of merged.layers) {
    for (const use of Object.keys(config.options ?? {})) {
      if (merged.aliases.has(use) || entries.some((entry) => entry.use === use)) continue;
      const plugin = await blamePlace({ file, path: ['options', use] }, () => registry.get(use));
      await validateOptions(merged, { use }, plugin);
      if (roleOf(plugin) !== 'stage') ids.add(use);
    }
  }
  return [...ids];
}

async function validateServiceKind(kind: string, place: Place, registry: Registry): Promise<void> {
  if (SERVICE_KINDS.some((known) => known === kind)) return;
  const known: string[] = [
    ...new Set((await registry.all()).filter((one) => roleOf(one) === 'service').map((one) => one.kind)),
  ];
  if (known.includes(kind)) return;
  throw errorAt(place, {
    code: 'unknown-key',
    message: `There is no config key "services.${kind}".`,
    remedy: `${didYouMean(kind, known)}The keys here: ${known.join(', ')}.`,
  });
}

export async function validateReaders(merged: Merged, registry: Registry): Promise<void> {
  for (const { use, place, layer } of merged.readers.values()) {
    if (layer.origin !== 'preset') await blamePlace(place, () => registry.get(use));
  }
}

async function validateOptions(merged: Merged, owner: OptionOwner, plugin: Plugin): Promise<void> {
  const [given, values] = [givenOptions(merged, owner), optionsOf(merged, owner)];
  const culprit =
    [...given.keys()].find((name) => !Object.hasOwn(plugin.options?.shape ?? {}, name)) ??
    plugin.options?.safeParse(values).error?.issues[0].path[0];
  const place = given.get(String(culprit))?.place ?? ('place' in owner ? owner.place : { path: [] });
  await blamePlace(place, () => parseOptions(plugin, values));
}

/** Options that can have no effect: a warning from a config, which may serve many runs; an error from `--set`. */
export function unusedOptions(merged: Merged, plan: Plan): Warning[] {
  const used = [
    ...[...plan.readers, ...plan.services].map(({ plugin }) => plugin.id),
    ...merged.stages.flatMap(namesOf),
  ];
  const warnings: Warning[] = [];
  for (const { config, file, origin } of merged.layers) {
    for (const name of Object.keys(config.options ?? {})) {
      if (origin === 'preset' || used.includes(name)) continue;
      const message = `Options are set for "${name}", which this run does not use.`;
      if (origin === 'command-line') {
        const remedy = `${didYouMean(name, used)}It uses ${[...new Set(used)].join(', ')}.`;
        throw new CellwrightError({ code: 'unused-option', message, remedy });
      }
      warnings.push({ type: 'warning', message, file, line: lineOf({ file, path: ['options', name] }) });
    }
  }
  return [...warnings, ...unusedServices(merged, plan)];
}

/** Services that nothing asks for, where the user's choice is not the preset's. */
function unusedServices(merged: Merged, plan: Plan): Warning[] {
  const lowest = mergeLayers(merged.layers.filter(({ origin }) => origin === 'preset')).services;
  return [...merged.services].flatMap(([kind, { use, place }]): Warning[] => {
    const unused = kind !== 'executor' && !plan.services.some(({ plugin }) => plugin.kind === kind);
    if (!unused || lowest.get(kind)?.use === use) return [];
    const message = `services.${kind} is set to "${use}", but no stage of this run uses a ${kind}.`;
    return [{ type: 'warning', message, file: place.file, line: lineOf(place) }];
  });
}

import type { FlowSpec, OptionValues, PluginUse, ServiceKind, StageUse } from '@cellwright/kernel';
import type { Layer } from './layers.js';
import { within } from './place.js';
import type { Place } from './place.js';
import { controlsOf, entryOf, namesOf, stagesAfter, succeeding } from './stages.js';
import type { Entry, StageEntry } from './stages.js';

export interface Settings {
  readonly seed: number;
  readonly threads?: number;
  readonly timeLimit?: number;
}

/** What a stack of layers comes to. Each entry remembers where it was asked for. */
export interface Merged {
  readonly layers: readonly Layer[];
  readonly settings: Settings;
  readonly readers: ReadonlyMap<string, Entry>;
  readonly services: ReadonlyMap<ServiceKind, Entry>;
  readonly stages: readonly StageEntry[];
  /** The `as` names of all layers, those of stages that a later one dropped included. */
  readonly aliases: ReadonlySet<string>;
}

export function mergeLayers(layers: readonly Layer[]): Merged {
  let settings: Settings = { seed: 1 };
  let stages: StageEntry[] = [];
  const readers = new Map<string, Entry>();
  const services = new Map<ServiceKind, Entry>();
  const aliases = new Set<string>();
  for (const layer of layers) {
    const { seed = settings.seed, threads = settings.threads, timeLimit = settings.timeLimit } = layer.config;
    settings = { seed, threads, timeLimit };
    for (const [extension, id] of Object.entries(layer.config.readers ?? {})) {
      readers.set(extension, entryOf(id, layer, 'readers', extension));
    }
    for (const [kind, given] of Object.entries(layer.config.services ?? {})) {
      const former = services.get(kind as ServiceKind);
      if (given)
        services.set(kind as ServiceKind, succeeding(former, entryOf(given, layer, 'services', kind)));
    }
    stages = stagesAfter(stages, layer);
    for (const { as } of stages) if (as !== undefined) aliases.add(as);
  }
  return { layers, settings, readers, services, stages, aliases };
}

/** A plugin's id alone stands for a use with no options of its own. */
export type OptionOwner = Entry | { readonly use: string };

interface GivenOption {
  readonly value: unknown;
  readonly place: Place;
  readonly layer: Layer;
}

function lineageOf(owner: OptionOwner): OptionOwner[] {
  return 'former' in owner && owner.former ? [...lineageOf(owner.former), owner] : [owner];
}

/** A later layer beats an earlier one. Within a layer the entry beats its `as` name, which beats its id. */
export function givenOptions(merged: Merged, owner: OptionOwner): Map<string, GivenOption> {
  const given = new Map<string, GivenOption>();
  const take = (values: OptionValues | undefined, place: Place, layer: Layer): void => {
    for (const [name, value] of Object.entries(values ?? {})) {
      given.set(name, { value, place: within(place, name), layer });
    }
  };
  const lineage = lineageOf(owner);
  for (const layer of merged.layers) {
    for (const name of new Set(lineage.flatMap(namesOf))) {
      take(layer.config.options?.[name], { file: layer.file, path: ['options', name] }, layer);
    }
    for (const one of lineage)
      if ('layer' in one && one.layer === layer) take(one.options, within(one.place, 'options'), layer);
  }
  return given;
}

export function optionsOf(merged: Merged, owner: OptionOwner): OptionValues {
  return Object.fromEntries([...givenOptions(merged, owner)].map(([name, { value }]) => [name, value]));
}

/** The flow as the kernel takes it. Stages and services carry their own options; those in `ids` get theirs. */
export function flowSpecOf(
  merged: Merged,
  ids: readonly string[] = [],
  options = (owner: OptionOwner): OptionValues => optionsOf(merged, owner),
): FlowSpec {
  const useOf = (entry: Entry): PluginUse => ({ use: entry.use, options: options(entry) });
  const stageOf = (entry: Entry): StageUse => ({ ...useOf(entry), ...controlsOf(entry) });
  return {
    flow: merged.stages.map(stageOf),
    services: Object.fromEntries([...merged.services].map(([kind, entry]) => [kind, useOf(entry)])),
    readers: Object.fromEntries([...merged.readers].map(([extension, { use }]) => [extension, use])),
    options: Object.fromEntries(ids.map((use) => [use, options({ use })])),
  };
}

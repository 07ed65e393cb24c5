import { isStagePlugin, rulesOf, servicesOf, z } from '@cellwright/kernel';
import type { MetricInfo, Plugin, PluginKind } from '@cellwright/kernel';
import { adaptedFeatures } from '@cellwright/model';

/** An option's JSON Schema, with the `unit` from its declaration. */
export type OptionSchema = z.core.JSONSchema.JSONSchema & { readonly unit?: string };

/** A plugin's declaration as plain data, with the defaults of its kind filled in. */
export interface PluginDescription {
  readonly id: string;
  readonly kind: PluginKind;
  readonly summary: string;
  readonly reference?: string;
  readonly extensions: readonly string[];
  readonly requires: readonly string[];
  readonly provides: readonly string[];
  readonly unsupported: readonly string[];
  readonly services: readonly string[];
  readonly options: Readonly<Record<string, OptionSchema>>;
  readonly metrics: Readonly<Record<string, MetricInfo>>;
}

export function describePlugin(plugin: Plugin): PluginDescription {
  const { id, kind, summary, reference, options, metrics = {} } = plugin;
  const stage = isStagePlugin(plugin) ? plugin : undefined;
  const reader = plugin.kind === 'reader' ? plugin : undefined;
  const schema = options && z.toJSONSchema(options, { io: 'input', unrepresentable: 'any' });
  return {
    id,
    kind,
    summary,
    reference,
    extensions: reader?.extensions ?? [],
    requires: stage ? rulesOf(stage).requires : [],
    provides: stage ? rulesOf(stage).provides : (reader?.provides ?? []),
    unsupported: stage?.unsupported?.filter((feature) => !adaptedFeatures(stage).includes(feature)) ?? [],
    services: servicesOf(plugin),
    options: (schema?.properties ?? {}) as Record<string, OptionSchema>,
    metrics,
  };
}

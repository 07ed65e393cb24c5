import { servicesOf } from '@cellwright/kernel';
import type { Configured, Plan, Plugin, Step } from '@cellwright/kernel';
import { keyOf } from './codec.js';
import { filesKey } from './files.js';

/** What tells one build of a plugin from another. */
export interface PluginCode {
  readonly version: string;
  /** Of its code and of the code that it imports. */
  readonly hash: string;
}

export type CodeOf = (plugin: Plugin) => PluginCode;

/** The services that the steps use, directly or through another. */
export function servicesFor(steps: readonly Configured[], plan: Plan): Plan['services'] {
  const users = new Set<Configured>(steps);
  for (const { plugin } of users) {
    const kinds = servicesOf(plugin);
    for (const service of plan.services) if (kinds.includes(service.plugin.kind)) users.add(service);
  }
  return plan.services.filter((service) => users.has(service));
}

/** The hash of all that a step's result depends on, apart from its input and the seed. */
export function stepIdentity(step: Step, plan: Plan, codeOf: CodeOf): string {
  // A fallback's code is part of that of the plugin which brings it.
  const describe = ({ plugin, options, loaded = plugin }: Configured): unknown => [
    plugin.id,
    loaded && codeOf(loaded),
    options,
    ...(plugin.files ? [filesKey(plugin)] : []),
    ...(plugin.defines ?? []).flatMap((one) => (one.defines === 'artifact' ? [one.name, one.version] : [])),
  ];
  // The name seeds the stage's random source.
  return keyOf([step.name, describe(step), servicesFor([step], plan).map(describe)]);
}

/** The key of a stage's result. `before` is that of the stage before it, or of the input. */
export function stageKey(before: string, identity: string, seed: number): string {
  return keyOf(['stage', before, identity, seed]);
}

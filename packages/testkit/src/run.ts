import { Injector, planFlow, planServices, Registry, roleOf, runFlow, snapshotOf } from '@cellwright/kernel';
import type {
  FlowSpec,
  OptionValues,
  Outcome,
  Plan,
  Plugin,
  ServiceKind,
  Services,
} from '@cellwright/kernel';
import { ensure } from './setup.js';
import type { RunSetup, Surroundings, TestInput } from './setup.js';

/** The plugins of `before`, and then the one under test. */
export function lineUp(plugin: Plugin, setup: Surroundings): { plugin: Plugin; options?: OptionValues }[] {
  const earlier = (setup.before ?? []).map((entry) => ('plugin' in entry ? entry : { plugin: entry }));
  return [...earlier, { plugin, options: setup.options }];
}

function assemble(plugin: Plugin, setup: Surroundings): { spec: FlowSpec; registry: Registry } {
  const uses = lineUp(plugin, setup);
  const plugins = [...new Set([...(setup.services ?? []), ...uses.map((use) => use.plugin)])];
  const isService = (one: Plugin): boolean => roleOf(one) === 'service';
  const isStage = (use: { plugin: Plugin }): boolean => roleOf(use.plugin) === 'stage';
  const spec: FlowSpec = {
    flow: uses.filter(isStage).map((use) => ({ use: use.plugin.id, options: use.options })),
    services: Object.fromEntries(plugins.filter(isService).map(({ kind, id }) => [kind, id])),
    options: Object.fromEntries(
      uses.filter((use) => !isStage(use)).map((use) => [use.plugin.id, use.options ?? {}]),
    ),
  };
  return { spec, registry: new Registry().add(plugins) };
}

export function planFor(plugin: Plugin, setup: Surroundings, files?: readonly string[]): Promise<Plan> {
  const { spec, registry } = assemble(plugin, setup);
  return planFlow(spec, registry, files && { files });
}

/** Runs one stage through the kernel, on one thread unless told otherwise. */
export async function runPlugin(plugin: Plugin, input: TestInput, setup: RunSetup = {}): Promise<Outcome> {
  const start = snapshotOf(input.design, input.placement, input.artifacts);
  return runFlow(await planFor(plugin, setup), { ...setup, threads: setup.threads ?? 1 }, start);
}

/** Builds the service that a plugin of the given kind provides, as the kernel would. */
export async function createService<Kind extends ServiceKind>(
  kind: Kind,
  plugin: Plugin,
  setup: Surroundings = {},
): Promise<Services[Kind]> {
  ensure(plugin.kind === kind, `"${plugin.id}" is a ${plugin.kind}, not a ${kind}.`);
  const { spec, registry } = assemble(plugin, setup);
  return new Injector(await planServices(spec, registry, [kind])).resolve(kind);
}

import { isDeepStrictEqual } from 'node:util';
import { CellwrightError } from '@cellwright/design';
import { definitionsOf, parseOptions } from './declaration.js';
import { asUse } from './flow.js';
import type { FlowSpec, PluginUse, StageUse } from './flow.js';
import { serviceReferencesOf } from './injection.js';
import type { Configured } from './injection.js';
import { assignReaders } from './inputs.js';
import type { Inputs } from './inputs.js';
import { isStagePlugin } from './plugin.js';
import type { Plugin, ReaderPlugin, ServicePlugin, StagePlugin } from './plugin.js';
import type { Registry } from './registry.js';
import { checkOrder } from './requirements.js';
import { nameOf } from './services.js';
import type { ServiceReference } from './services.js';
import type { Stage } from './stage.js';

export interface Step extends Configured<StagePlugin>, Pick<StageUse, 'when' | 'unless' | 'if' | 'within'> {
  /** Unique in the flow: the `as` name or the id, with `#2`, `#3`... on repeats. */
  readonly name: string;
  /** Stands between the run and the stage, and hides from it these `features` that it cannot handle. */
  readonly adapter?: { features: string[]; wrap(run: Stage['run']): Stage['run'] };
}

export interface ReaderStep extends Configured<ReaderPlugin> {
  readonly paths: readonly string[];
}

/** A flow whose plugins are loaded, and whose options and order are known to be good. */
export interface Plan {
  readonly readers: readonly ReaderStep[];
  /** Unrolled. `treeOf` gives their loops and best-ofs. */
  readonly steps: readonly Step[];
  /** Only those that something in the plan uses. */
  readonly services: readonly Configured<ServicePlugin>[];
}

/** Checks all that can be checked without reading the design. Without `inputs` the plan has no readers. */
export async function planFlow(spec: FlowSpec, registry: Registry, inputs?: Inputs): Promise<Plan> {
  const readers = (inputs ? await assignReaders(inputs, spec, registry) : []).map(({ plugin, paths }) => ({
    ...configure(spec, plugin),
    paths,
  }));
  const steps = await planSteps(spec, registry);
  const needed = [...readers, ...steps].flatMap(({ plugin }) => serviceReferencesOf(plugin));
  const services = await planServices(spec, registry, needed);
  for (const id of Object.keys(spec.options ?? {})) {
    const used = [...readers, ...steps, ...services].some(({ plugin }) => plugin.id === id);
    if (!used) configure(spec, await registry.get(id));
  }
  checkOrder(steps, definitionsOf([...readers, ...steps]));
  checkWriters(steps);
  return { readers, steps, services };
}

/** A writer that runs twice with the same options would name its files twice, and only after all the work. */
function checkWriters(steps: readonly Step[]): void {
  const writers = steps.filter(
    (step) =>
      step.plugin.kind === 'writer' &&
      !(step.when ?? step.unless ?? step.if) &&
      !step.within?.some((branch) => branch.if || branch.kind === 'bestOf'),
  );
  for (const [index, { name, plugin, options }] of writers.entries()) {
    const twin = writers
      .slice(0, index)
      .find((other) => other.plugin === plugin && isDeepStrictEqual(other.options, options));
    if (!twin) continue;
    throw new CellwrightError({
      code: 'duplicate-output',
      message: `Stages "${twin.name}" and "${name}" would write the same files.`,
      remedy: 'Remove one of them.',
    });
  }
}

function configure<P extends Plugin>(spec: FlowSpec, plugin: P, use?: PluginUse): Configured<P> {
  const options = parseOptions(plugin, { ...spec.options?.[plugin.id], ...use?.options });
  return {
    plugin: plugin.declare ? { ...plugin, ...plugin.declare(options) } : plugin,
    options,
    loaded: plugin,
  };
}

async function planSteps(spec: FlowSpec, registry: Registry): Promise<Step[]> {
  const uses = spec.flow.map((entry) => asUse(entry));
  const plugins = await Promise.all(uses.map(({ use }) => registry.get(use)));
  const seen = new Map<string, number>();
  return uses.map((use, index) => {
    const plugin = plugins[index];
    if (!isStagePlugin(plugin)) {
      throw new CellwrightError({
        code: 'wrong-kind',
        message: `"${plugin.id}" is a ${plugin.kind}, which cannot be a stage of the flow.`,
        remedy:
          plugin.kind === 'reader' ? 'Readers are chosen by the input files.' : 'Name it under "services".',
      });
    }
    const label = use.as ?? plugin.id;
    const repeat = (seen.get(label) ?? 0) + 1;
    seen.set(label, repeat);
    const name = repeat > 1 ? `${label}#${repeat}` : label;
    return {
      ...configure(spec, plugin, use),
      name,
      when: use.when,
      unless: use.unless,
      if: use.if,
      within: use.within,
    };
  });
}

/** The configured plugin for each of `kinds`, and for the services that those use in turn. */
export async function planServices(
  spec: FlowSpec,
  registry: Registry,
  kinds: readonly ServiceReference[],
): Promise<Configured<ServicePlugin>[]> {
  const planned = new Map<string, Configured<ServicePlugin>>();
  const visit = async (wanted: ServiceReference, chain: readonly string[]): Promise<void> => {
    const kind = nameOf(wanted);
    if (chain.includes(kind)) {
      throw new CellwrightError({
        code: 'service-cycle',
        message: `These services need each other: ${[...chain, kind].join(' -> ')}.`,
        remedy: 'Choose another plugin for one of them.',
      });
    }
    if (planned.has(kind)) return;
    const service = await planService(spec, registry, wanted);
    for (const next of serviceReferencesOf(service.plugin)) await visit(next, [...chain, kind]);
    planned.set(kind, service);
  };
  for (const kind of kinds) await visit(kind, []);
  return [...planned.values()];
}

/** Loads and checks the plugin that `spec` names for one kind of service. */
export async function planService(
  spec: FlowSpec,
  registry: Registry,
  wanted: ServiceReference,
): Promise<Configured<ServicePlugin>> {
  const kind = nameOf(wanted);
  const entry = new Map(Object.entries(spec.services ?? {})).get(kind);
  const remedy = `Set services.${kind} in the config to a plugin of that kind.`;
  if (entry === undefined) {
    if (typeof wanted === 'object' && wanted.fallback)
      return { ...configure(spec, wanted.fallback()), loaded: null };
    throw new CellwrightError({ code: 'missing-service', message: `The flow needs a ${kind}.`, remedy });
  }
  const use = asUse(entry);
  const plugin = await registry.get(use.use);
  if (plugin.kind !== kind) {
    const message = `"${plugin.id}" is a ${plugin.kind}, not a ${kind}.`;
    throw new CellwrightError({ code: 'wrong-kind', message, remedy });
  }
  return configure(spec, plugin as ServicePlugin, use);
}

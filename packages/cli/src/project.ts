import { resolve } from 'node:path';
import { assignReaders, CellwrightError, planFlow } from '@cellwright/kernel';
import type { FlowSpec, Inputs, Plan, Plugin, Registry } from '@cellwright/kernel';
import { adaptPlacers } from '@cellwright/model';
import { assignmentLayers } from './config/assignments.js';
import type { Assignments } from './config/assignments.js';
import { baseLayer, chosenLayer, layersUnder, namedLayer } from './config/layers.js';
import type { Layer } from './config/layers.js';
import { flowSpecOf, mergeLayers } from './config/merge.js';
import type { Merged } from './config/merge.js';
import { optionsFrom } from './config/paths.js';
import { withPreparations } from './config/prepare.js';
import { resolveConfig } from './config/resolved.js';
import type { ResolvedConfig } from './config/resolved.js';
import type { Config } from './config/schema.js';
import { unusedOptions, validateEntries, validateReaders } from './config/validate.js';
import type { Warning } from './config/validate.js';
import { registryFor } from './plugins/listed.js';
import type { ListedPlugin } from './plugins/listed.js';

export interface ConfigOptions {
  /** The input files, which choose the readers. */
  readonly files?: readonly string[];
  /** The reader for files whose extension is unknown. */
  readonly format?: string;
  /** A preset's name, a path, or the config itself. Without it, one is searched for from `cwd`. */
  readonly config?: string | Config;
  /** As `--set` takes them, or as `{ 'nesterov.density': 0.8 }`. */
  readonly set?: Assignments;
  readonly seed?: number;
  readonly threads?: number;
  readonly timeLimit?: number;
  /** The folder that relative paths start from. */
  readonly cwd?: string;
}

/** A config whose plugins are loaded and whose flow is known to be good. */
export interface Project {
  readonly merged: Merged;
  readonly registry: Registry;
  readonly listed: readonly ListedPlugin[];
  readonly spec: FlowSpec;
  readonly plan: Plan;
  readonly warnings: readonly Warning[];
}

export interface LoadedConfig extends Pick<Project, 'registry' | 'spec' | 'plan' | 'warnings'> {
  readonly config: ResolvedConfig;
}

/** Finds, merges and checks a config, and reads no design. */
export async function loadConfig(options: ConfigOptions = {}): Promise<LoadedConfig> {
  const project = await openProject(options);
  const { registry, spec, plan, warnings } = project;
  return {
    config: await resolveConfig(project, resolve(options.cwd ?? '.')),
    registry,
    spec,
    plan,
    warnings,
  };
}

export async function openProject(options: ConfigOptions): Promise<Project> {
  return planProject(mergeLayers(await layersFor(options)), options);
}

export async function planProject(merged: Merged, options: ConfigOptions): Promise<Project> {
  const project = await planLayers(merged, options);
  return { ...project, warnings: unusedOptions(project.merged, project.plan) };
}

/** Leaves unused options alone, as they may be meant for another flow of a comparison. */
export async function planLayers(given: Merged, options: ConfigOptions): Promise<Omit<Project, 'warnings'>> {
  const { registry, listed } = await registryFor(given.layers);
  const merged = await withPreparations(given, registry);
  const ids = await validateEntries(merged, registry);
  const used = [...merged.stages, ...merged.services.values()].map(({ use }) => use);
  const plugins = new Map<string, Plugin>();
  for (const id of [...ids, ...used]) plugins.set(id, await registry.get(id));
  const spec = flowSpecOf(merged, ids, (owner) =>
    optionsFrom('.', merged, owner, plugins.get(owner.use) as Plugin),
  );
  const plan = adaptPlacers(await planFlow(spec, registry, inputsOf(options)));
  return { merged, registry, listed, spec, plan };
}

/** From the base up to the command line. */
export async function layersFor(options: ConfigOptions): Promise<Layer[]> {
  const cwd = resolve(options.cwd ?? '.');
  const { seed, threads, timeLimit, set = [] } = options;
  const overrides = [...assignmentLayers(set, cwd), ...assignmentLayers({ seed, threads, timeLimit }, cwd)];
  const top =
    (await chosenLayer(options.config, cwd)) ?? (await namedLayer(await presetFor(options, overrides), cwd));
  return [...(await layersUnder(top, (chain) => presetFor(options, [...chain, ...overrides]))), ...overrides];
}

/** The preset that the readers of the input ask for. */
async function presetFor(options: ConfigOptions, layers: readonly Layer[]): Promise<string> {
  // The rest of a layer may speak of stages that only the preset brings.
  const choosing = layers.map(({ config: { plugins, readers }, ...layer }) => ({
    ...layer,
    config: { plugins, readers },
  }));
  const merged = mergeLayers([await baseLayer(), ...choosing]);
  const { registry } = await registryFor(merged.layers);
  await validateReaders(merged, registry);
  const inputs = inputsOf(options);
  const readers = inputs ? await assignReaders(inputs, flowSpecOf(merged), registry) : [];
  for (const { plugin, paths } of readers.toReversed()) {
    const preset = (await plugin.presetFor?.(paths)) ?? plugin.preset;
    if (preset) return preset;
  }
  return 'default';
}

/** Without a `cwd` the path stays as it was typed, and so it appears in messages. */
export function pathIn({ cwd }: ConfigOptions, path: string): string {
  return cwd === undefined ? path : resolve(cwd, path);
}

export function requireFiles({ files }: ConfigOptions): void {
  if (Array.isArray(files) && files.length > 0) return;
  const remedy = "Give a list of paths, such as files: ['design.aux'].";
  throw new CellwrightError({ code: 'no-input', message: 'No input files were given.', remedy });
}

function inputsOf(options: ConfigOptions): Inputs | undefined {
  return (
    options.files && { files: options.files.map((file) => pathIn(options, file)), format: options.format }
  );
}

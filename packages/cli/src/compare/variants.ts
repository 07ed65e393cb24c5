import { resolve } from 'node:path';
import { CellwrightError, didYouMean } from '@cellwright/kernel';
import type { RunListener } from '@cellwright/kernel';
import { assignmentLayers, SETTINGS } from '../config/assignments.js';
import type { Layer } from '../config/layers.js';
import { mergeLayers } from '../config/merge.js';
import type { Merged } from '../config/merge.js';
import { parseConfig } from '../config/schema.js';
import type { Config } from '../config/schema.js';
import { namesOf } from '../config/stages.js';
import { layersFor } from '../project.js';
import type { DesignSpec } from './designs.js';
import type { Experiment, Origin } from './experiment.js';
import { numbered, shortNames } from './names.js';

/** A config, with one choice on each axis of the matrix. */
export interface Variant {
  readonly name: string;
  /** The design has a say only where no flow is chosen. */
  readonly mergedFor: (design: DesignSpec) => Promise<Merged>;
  /** The placement from elsewhere that it starts from, if it does. */
  readonly placementFor?: (design: DesignSpec) => string;
}

export type Choice = readonly [axis: string, value: unknown];

/** `overrides` lie over every variant. The first axis changes slowest. */
export async function variantsOf(
  experiment: Experiment,
  origin: Origin,
  overrides: readonly Layer[],
  sample: DesignSpec,
  onEvent?: RunListener,
): Promise<Variant[]> {
  const { folder } = origin;
  const { matrix = {} } = experiment;
  const layersOf = (choice: Choice): Layer[] => choiceLayers(choice, origin);
  const placements = new Map(Object.entries(experiment.placements ?? {}));
  const importing = (name: string): Pick<Variant, 'placementFor'> => {
    const pattern = placements.get(name);
    if (pattern === undefined) return {};
    return {
      placementFor: (design) =>
        resolve(
          folder,
          pattern.replaceAll('{design}', () => design.name),
        ),
    };
  };
  const common = commonLayers(experiment, origin);
  const combinations = Object.entries(matrix).reduce<Choice[][]>(
    (sofar, [axis, values]) =>
      sofar.flatMap((choices) => values.map((value) => [...choices, [axis, value] as const])),
    [[]],
  );

  const variants: Variant[] = [];
  const configs = configsOf(experiment);
  const unused = new Set(
    [...common, ...overrides, ...combinations[0].flatMap(layersOf)].flatMap(optionOwners),
  );
  const known = new Set<string>();
  for (const [label, config] of configs) {
    const seen = new Set<string>();
    for (const choices of combinations) {
      const mergedFor = mergerOf(config, origin, common, choices, overrides);
      // A variant that cannot be merged is reported with the other invalid ones.
      const used = await mergedFor(sample).then(namesIn, () => undefined);
      if (!used) unused.clear();
      for (const name of used ?? []) known.add(name);
      // The options of a plugin that this combination lacks make no variants of it.
      const telling = choices.filter((choice) =>
        layersOf(choice)
          .flatMap(optionOwners)
          .every((owner) => used?.includes(owner) ?? true),
      );
      const repeat = seen.has(JSON.stringify(telling));
      seen.add(JSON.stringify(telling));
      const words = [
        ...(configs.length > 1 || telling.length === 0 ? [label] : []),
        ...telling.map(describeChoice),
      ];
      if (!repeat) variants.push({ name: words.join(' '), mergedFor, ...importing(label) });
    }
    const plain = await layersFor({ ...sample, config, cwd: folder })
      .then(mergeLayers)
      .catch(() => undefined);
    for (const message of plain ? lostOptions(plain, matrix) : [])
      onEvent?.({ type: 'warning', stage: label, message });
  }
  const [first] = variants;
  // A placement that no config goes on from is judged as it is, with the readers of the first variant.
  for (const name of placements.keys()) {
    if (configs.some(([label]) => label === name)) continue;
    const mergedFor = async (design: DesignSpec): Promise<Merged> => ({
      ...(await first.mergedFor(design)),
      stages: [],
    });
    variants.push({ name, mergedFor, ...importing(name) });
  }
  const stray = [...unused].find((owner) => !known.has(owner));
  if (stray !== undefined) {
    const message = `Options are set for "${stray}", which no variant uses.`;
    const remedy = `${didYouMean(stray, [...known])}They use ${[...known].join(', ')}.`;
    throw new CellwrightError({ code: 'unused-option', message, remedy });
  }
  const names = numbered(variants.map(({ name }) => name));
  return variants.map((variant, index) => ({ ...variant, name: names[index] }));
}

/** The config with the choices made. `common` lies under those, and `overrides` over them. */
export function mergerOf(
  config: string | Config,
  origin: Origin,
  common: readonly Layer[],
  choices: readonly Choice[],
  overrides: readonly Layer[],
): Variant['mergedFor'] {
  return async ({ files, format }) => {
    const under = await layersFor({ files, format, config, cwd: origin.folder });
    return mergeLayers([
      ...under,
      ...common,
      ...choices.flatMap((choice) => choiceLayers(choice, origin)),
      ...overrides,
    ]);
  };
}

export function commonLayers(
  { plugins, set = {} }: Pick<Experiment, 'plugins' | 'set'>,
  origin: Origin,
): Layer[] {
  return [layerOf({ plugins }, origin), ...assignmentLayers(set, origin.folder)];
}

export function isStageAxis(axis: string): boolean {
  return !axis.includes('.') && !SETTINGS.includes(axis);
}

function choiceLayers([axis, value]: Choice, origin: Origin): Layer[] {
  const layers = isStageAxis(axis)
    ? [layerOf(value === null ? { remove: [axis] } : { replace: { [axis]: value } }, origin)]
    : assignmentLayers({ [axis]: value }, origin.folder);
  return layers.map((layer) => ({ ...layer, keepsOptions: true }));
}

function layerOf(config: object, { file, folder }: Origin): Layer {
  return { config: parseConfig(config, { file, path: [] }), origin: 'user', folder, file };
}

function configsOf({ configs = {}, plugins }: Experiment): [string, string | Config][] {
  if (Array.isArray(configs)) return shortNames(configs).map((name, index) => [name, configs[index]]);
  return Object.keys(configs).length > 0 ? Object.entries(configs) : [['default', { plugins }]];
}

/** Another plugin cannot take a stage's own options, and may do worse for want of them. */
function lostOptions({ stages }: Merged, matrix: NonNullable<Experiment['matrix']>): string[] {
  return Object.entries(matrix).flatMap(([axis, values]) =>
    stages.flatMap((stage) => {
      const options = Object.keys(stage.options ?? {}).join(', ');
      const others = values.filter((value) => typeof value === 'string' && value !== stage.use);
      if (!namesOf(stage).includes(axis) || options === '' || others.length === 0) return [];
      const where = stage.when ? `, which runs where the design has ${stage.when},` : '';
      return `Stage "${stage.as ?? stage.use}"${where} sets ${options}. ${others.join(' and ')} in its place will not; give it as { use, options } if it should.`;
    }),
  );
}

function optionOwners({ config }: Layer): string[] {
  return Object.keys(config.options ?? {});
}

export function namesIn({ stages, services, readers }: Merged): string[] {
  return [...stages, ...services.values(), ...readers.values()].flatMap(namesOf);
}

export function describeChoice([axis, value]: Choice): string {
  if (!isStageAxis(axis)) {
    return `${axis.replace(/^services\./, '')}=${typeof value === 'object' ? JSON.stringify(value) : String(value)}`;
  }
  if (value === null) return `no-${axis}`;
  if (Array.isArray(value)) return value.map((one) => describeChoice([axis, one])).join('+');
  const { use = value, as }: { use?: unknown; as?: string } = Object(value);
  return as ?? String(use);
}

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

type Choice = readonly [axis: string, value: unknown];

/** `overrides` lie over every variant. The first axis changes slowest. */
export async function variantsOf(
  experiment: Experiment,
  { folder, file }: Origin,
  overrides: readonly Layer[],
  sample: DesignSpec,
  onEvent?: RunListener,
): Promise<Variant[]> {
  const { plugins, matrix = {}, set = {} } = experiment;
  const layerOf = (config: object): Layer => ({
    config: parseConfig(config, { file, path: [] }),
    origin: 'user',
    folder,
    file,
  });
  const layersOf = ([axis, value]: Choice): Layer[] => {
    const layers =
      axis.includes('.') || SETTINGS.includes(axis)
        ? assignmentLayers({ [axis]: value }, folder)
        : [layerOf(value === null ? { remove: [axis] } : { replace: { [axis]: value } })];
    return layers.map((layer) => ({ ...layer, keepsOptions: true }));
  };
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
  const common = [layerOf({ plugins }), ...assignmentLayers(set, folder)];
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
      const mergedFor = async ({ files, format }: DesignSpec): Promise<Merged> => {
        const under = await layersFor({ files, format, config, cwd: folder });
        return mergeLayers([...under, ...common, ...choices.flatMap(layersOf), ...overrides]);
      };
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

function namesIn({ stages, services, readers }: Merged): string[] {
  return [...stages, ...services.values(), ...readers.values()].flatMap(namesOf);
}

function describeChoice([axis, value]: Choice): string {
  if (axis.includes('.') || SETTINGS.includes(axis)) {
    return `${axis.replace(/^services\./, '')}=${typeof value === 'object' ? JSON.stringify(value) : String(value)}`;
  }
  if (value === null) return `no-${axis}`;
  if (Array.isArray(value)) return value.map((one) => describeChoice([axis, one])).join('+');
  const { use = value, as }: { use?: unknown; as?: string } = Object(value);
  return as ?? String(use);
}

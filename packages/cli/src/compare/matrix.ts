import { relative } from 'node:path';
import { keyOf, NotPlainError, recipeOf, servicesFor } from '@cellwright/experiment';
import type { DesignEntry, PlannedFlow, Recipe, Store, Trial, VariantEntry } from '@cellwright/experiment';
import {
  asUse,
  CellwrightError,
  checkInput,
  definitionsOf,
  isCellwrightError,
  rulesOf,
  stepsFor,
} from '@cellwright/kernel';
import type {
  Input,
  Plan,
  Plugin,
  PluginUse,
  Problem,
  RunListener,
  Snapshot,
  Step,
} from '@cellwright/kernel';
import { cannotWrite } from '@cellwright/text';
import { baseLayer, settingsLayer } from '../config/layers.js';
import { mergeLayers } from '../config/merge.js';
import { resolveConfig } from '../config/resolved.js';
import { codeOf } from '../plugins/code.js';
import type { ListedPlugin } from '../plugins/listed.js';
import { planLayers } from '../project.js';
import type { Project } from '../project.js';
import type { DesignSpec } from './designs.js';
import { notPortable, ReadingThread } from './reading.js';
import type { StoredInput } from './reading.js';
import type { Variant } from './variants.js';

export interface MatrixSettings {
  readonly store: Store;
  /** The folder that the stored configs name their plugins from. */
  readonly out: string;
  readonly seeds: number;
  readonly signal?: AbortSignal;
  readonly onEvent?: RunListener;
}

type Planned = Omit<Project, 'warnings'>;

interface ReadDesign extends Omit<StoredInput, 'sources'> {
  readonly input: Input;
}

type Cell = { readonly seed: number } & ({ readonly recipe: Recipe } | { readonly invalid: Problem });

/** Every design under every variant, read and checked. It keeps one design in memory at a time. */
export class Matrix {
  readonly designs: DesignEntry[] = [];
  readonly variants = new Map<string, VariantEntry>();
  /** By design, then seed, then variant, so that a change in the machine's load hits all variants alike. */
  readonly trials: Trial[] = [];
  readonly invalid: { design: string; variant: string; problem: Problem }[] = [];
  readonly plugins = new Set<Plugin>();
  readonly listed = new Map<string, ListedPlugin>();
  /** Every file that was read. */
  readonly sources = new Set<string>();
  /** The first valid one, which chooses the executor. */
  project?: Planned;
  threads = 1;
  private reading?: { readers: string; result: Promise<ReadDesign> };
  private evaluation?: Promise<Planned>;
  private readonly thread: ReadingThread;

  constructor(private readonly settings: MatrixSettings) {
    this.thread = new ReadingThread(settings);
  }

  async add(design: DesignSpec, variants: readonly Variant[]): Promise<void> {
    const files = design.files.map((file) => relative(this.settings.out, file));
    this.designs.push({ name: design.name, files });
    const cells: Cell[] = [];
    for (const variant of variants) {
      if (!this.variants.has(variant.name))
        this.variants.set(variant.name, { name: variant.name, plugins: {} });
      const refuse = (error: unknown): Cell => {
        const problem = problemOf(error);
        this.invalid.push({ design: design.name, variant: variant.name, problem });
        return { seed: 1, invalid: problem };
      };
      cells.push(await this.cellOf(design, variant).catch(refuse));
    }
    this.reading = undefined;
    for (let repeat = 0; repeat < this.settings.seeds; repeat++) {
      for (const [index, cell] of cells.entries()) {
        this.trials.push({
          ...cell,
          design: design.name,
          variant: variants[index].name,
          seed: cell.seed + repeat,
        });
      }
    }
  }

  private async cellOf(design: DesignSpec, variant: Variant): Promise<Cell> {
    const project = await planLayers(await variant.mergedFor(design), design);
    const { plan, merged } = project;
    const { input, key, edit } = await this.read(project, design, variant.placementFor?.(design));
    const steps = stepsOn(plan, input).filter(bearsOnResults);
    checkInput(steps, input);

    const evaluation = await this.evaluationFor(input, steps);
    const { seed, threads = 1, timeLimit } = merged.settings;
    const cells = input.design.cells.count;
    const recipe = {
      ...recipeOf({ ...flowOf(project, steps), input: key, threads, timeLimit, evaluation, cells, codeOf }),
      ...(variant.placementFor && { imported: { edit } }),
    };
    // Fails now if the options hold something that cannot travel.
    keyOf(recipe.task);

    this.project ??= project;
    this.threads = Math.max(this.threads, threads);
    for (const { plugin } of [...steps, ...servicesFor(steps, plan)]) this.plugins.add(plugin);
    for (const plugin of project.listed) this.listed.set(JSON.stringify(plugin), plugin);
    for (const file of [...input.sources, ...merged.layers.flatMap(({ file }) => file ?? [])])
      this.sources.add(file);
    Object.assign(this.designs[this.designs.length - 1], { units: input.design.units.name, cells });
    const entry = this.variants.get(variant.name);
    this.variants.set(variant.name, {
      name: variant.name,
      config: entry?.config ?? (await resolveConfig(project, this.settings.out)),
      plugins: { ...entry?.plugins, ...recipe.task.plugins },
    });
    return { seed, recipe };
  }

  /** Those stages of the evaluation that the input or the variant's own stages may call for. */
  private async evaluationFor(input: Input, variant: readonly Step[]): Promise<PlannedFlow | undefined> {
    this.evaluation ??= settingsLayer('evaluation').then(async (layer) =>
      planLayers(mergeLayers([await baseLayer(), layer]), {}),
    );
    const project = await this.evaluation;
    const facts = [
      ...Object.keys(input.state.artifacts),
      ...variant.flatMap(({ plugin }) => rulesOf(plugin).provides),
    ];
    const steps = project.plan.steps.filter(({ when }) => when === undefined || facts.includes(when));
    return steps.at(-1) === project.plan.steps.at(-1) ? flowOf(project, steps) : undefined;
  }

  /** Variants read a design once between them, unless their readers or their placements differ. */
  private read(project: Planned, design: DesignSpec, placement?: string): Promise<ReadDesign> {
    const { plan, spec, listed, merged } = project;
    const { store } = this.settings;
    const users = [...plan.readers, ...servicesFor(plan.readers, plan)];
    const readers = keyOf([
      placement,
      users.map(({ plugin, options, loaded }) => [plugin.id, loaded && codeOf(loaded), options]),
    ]);
    if (this.reading?.readers !== readers) {
      const inputs = { files: design.files, format: design.format };
      const job = { spec: { ...spec, flow: [] }, inputs, placement, listed, store: store.folder };
      const result = this.thread.read(job, merged.settings.timeLimit).then(({ sources, ...stored }) => {
        const snapshot = store.load<Snapshot>(stored.key);
        if (!snapshot) throw cannotWrite(store.folder, new Error('the design vanished from the store'));
        return { ...stored, input: { ...snapshot, sources } };
      });
      this.reading = { readers, result };
    }
    return this.reading.result;
  }

  /** Ends the thread that reads. */
  close(): void {
    this.thread.close();
  }
}

function stepsOn(plan: Plan, { design, state }: Input): Step[] {
  return stepsFor(plan.steps, design, state, definitionsOf([...plan.readers, ...plan.steps]));
}

function flowOf({ plan, spec }: Planned, steps: readonly Step[]): PlannedFlow {
  const services: Readonly<Record<string, string | PluginUse | undefined>> = spec.services ?? {};
  const givenOptions: PlannedFlow['givenOptions'] = (use) => {
    const entry = spec.flow[plan.steps.indexOf(use as Step)] ?? services[use.plugin.kind];
    return entry ? asUse(entry).options : spec.options?.[use.plugin.id];
  };
  return { plan, steps, givenOptions };
}

/** A comparison keeps no run's files, so a writer matters only for what else it declares. */
function bearsOnResults({ plugin }: Step): boolean {
  const { provides, moves } = rulesOf(plugin);
  return plugin.kind !== 'writer' || moves || provides.length > 0 || plugin.metrics !== undefined;
}

/** Rethrows what is no fault of one combination. */
function problemOf(error: unknown): Problem {
  if (error instanceof NotPlainError) return notPortable(error);
  if (!isCellwrightError(error) || ['interrupted', 'cannot-write'].includes(error.code)) throw error;
  return error.toJSON();
}

/** One error for all invalid combinations, with each cause told once. */
export function invalidMatrix({ invalid, designs, variants }: Matrix): CellwrightError {
  const causes = new Map<string, Matrix['invalid']>();
  for (const entry of invalid) {
    const key = JSON.stringify(entry.problem);
    if (!causes.get(key)?.push(entry)) causes.set(key, [entry]);
  }
  const groups = [...causes.values()].map((group) => {
    const list = (key: 'variant' | 'design'): string =>
      [...new Set(group.map((entry) => entry[key]))].join(', ');
    return { ...group[0].problem, where: `${list('variant')} on ${list('design')}` };
  });
  const total = designs.length * variants.size;
  const skip = invalid.length < total ? ' Nothing has run; --skip-invalid runs the valid combinations.' : '';
  if (groups.length === 1) {
    const [{ where, ...problem }] = groups;
    return new CellwrightError({
      ...problem,
      message: `${problem.message} (${where})`,
      remedy: problem.remedy + skip,
    });
  }
  const lines = groups.map(({ where, code, file, line, message, remedy }) => {
    const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
    return `${where}: [${code}] ${place}${message} ${remedy}`;
  });
  return new CellwrightError({
    code: 'invalid-combinations',
    message: [`${invalid.length} of ${total} combinations cannot run:`, ...lines].join('\n  '),
    remedy: `Correct them.${skip}`,
  });
}

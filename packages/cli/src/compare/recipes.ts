import { chooseMetric, keyOf, NotPlainError, recipeOf, servicesFor } from '@cellwright/experiment';
import type { ComparedMetric, PlannedFlow, Recipe, Store } from '@cellwright/experiment';
import { asUse, checkInput, definitionsOf, isCellwrightError, rulesOf, stepsFor } from '@cellwright/kernel';
import type {
  Input,
  JobPool,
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
import { codeOf } from '../plugins/code.js';
import type { ListedPlugin } from '../plugins/listed.js';
import { planLayers } from '../project.js';
import type { Project } from '../project.js';
import type { DesignSpec } from './designs.js';
import { executorOf, hostOf } from './executor.js';
import { notPortable, ReadingThread } from './reading.js';
import type { StoredInput } from './reading.js';
import type { Variant } from './variants.js';

export type Planned = Omit<Project, 'warnings'>;

export interface RecipeSettings {
  readonly store: Store;
  readonly signal?: AbortSignal;
  readonly onEvent?: RunListener;
}

/** Checks variants against designs, and says how their runs are made. It keeps one design in memory at a time. */
export class Recipes {
  /** Every file that was read. */
  readonly sources = new Set<string>();
  /** The first valid one, which chooses the executor. */
  project?: Planned;
  private readonly plugins = new Set<Plugin>();
  private readonly listed = new Map<string, ListedPlugin>();
  private threads = 1;
  private readonly stored = new Map<string, Promise<StoredInput>>();
  private loaded?: { key: string; snapshot?: Snapshot };
  private evaluation?: Promise<Planned>;
  private readonly thread: ReadingThread;

  constructor(private readonly settings: RecipeSettings) {
    this.thread = new ReadingThread(settings);
  }

  /** Throws if the variant cannot run on the design. `seed` is its first. */
  async of(
    design: DesignSpec,
    variant: Variant,
  ): Promise<{ seed: number; recipe: Recipe; project: Planned; input: Input }> {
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
    return { seed, recipe, project, input };
  }

  /** A claim may be that of any plugin so far. */
  metricsNamed(names: string | readonly string[] = 'hpwl'): ComparedMetric[] {
    return [...new Set([names].flat())].map((name) => chooseMetric(name, [...this.plugins]));
  }

  /** Needs one valid recipe. */
  async openPool({ jobs, onOutput }: { jobs?: number; onOutput?: (text: string) => void }): Promise<JobPool> {
    const { spec, registry } = this.project as Planned;
    const setup = { store: this.settings.store.folder, listed: [...this.listed.values()] };
    const executor = await executorOf(spec, registry);
    return executor.open(hostOf(setup, { jobs, threads: this.threads, log: (text) => onOutput?.(text) }));
  }

  /** Ends the thread that reads, and lets the last design go. */
  close(): void {
    this.thread.close();
    this.loaded = undefined;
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
  private async read(
    project: Planned,
    design: DesignSpec,
    placement?: string,
  ): Promise<StoredInput & { input: Input }> {
    const { plan, spec, listed, merged } = project;
    const { store } = this.settings;
    const inputs = { files: design.files, format: design.format };
    const readers = [...plan.readers, ...servicesFor(plan.readers, plan)].map(
      ({ plugin, options, loaded }) => [plugin.id, loaded && codeOf(loaded), options],
    );
    const reading = keyOf([inputs, placement, readers]);
    const job = { spec: { ...spec, flow: [] }, inputs, placement, listed, store: store.folder };
    const result = this.stored.get(reading) ?? this.thread.read(job, merged.settings.timeLimit);
    this.stored.set(reading, result);

    const stored = await result;
    if (this.loaded?.key !== stored.key)
      this.loaded = { key: stored.key, snapshot: store.load<Snapshot>(stored.key) };
    const { snapshot } = this.loaded;
    if (!snapshot) throw cannotWrite(store.folder, new Error('the design vanished from the store'));
    return { ...stored, input: { ...snapshot, sources: stored.sources } };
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
  return (
    plugin.kind !== 'writer' ||
    moves ||
    provides.length > 0 ||
    (plugin.metrics ?? plugin.holdsNetlist) !== undefined
  );
}

/** Rethrows what is no fault of one combination. */
export function problemOf(error: unknown): Problem {
  if (error instanceof NotPlainError) return notPortable(error);
  if (!isCellwrightError(error) || ['interrupted', 'cannot-write'].includes(error.code)) throw error;
  return error.toJSON();
}

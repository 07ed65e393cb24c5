import { asUse } from '@cellwright/kernel';
import type { Configured, Definition, Plan, PluginUse, Problem, Step } from '@cellwright/kernel';
import { STANDARD_ARTIFACTS } from '@cellwright/model';
import { keyOf } from './runs/codec.js';
import { declaredFilesKey } from './runs/files.js';
import { servicesFor, stageKey, stepIdentity } from './runs/keys.js';
import type { CodeOf } from './runs/keys.js';
import { rootKey, TASK_VERSION } from './runs/task.js';
import type { Task, TaskSpec } from './runs/task.js';

/** One variant on one design: all that its runs share. */
export interface Recipe {
  readonly task: Omit<Task, 'seed'>;
  /** Of each stage in turn. */
  readonly identities: readonly string[];
  /** About how much one stage adds to the store. */
  readonly stageBytes: number;
  /** Set if its input has a placement that was made elsewhere, with how that one's netlist differs. */
  readonly imported?: { readonly edit?: string };
}

/** One run of the matrix, or why it cannot be made. */
export type Trial = {
  readonly design: string;
  readonly variant: string;
  readonly seed: number;
} & ({ readonly recipe: Recipe } | { readonly invalid: Problem });

/** The part of a plan that a run needs. */
export interface PlannedFlow {
  readonly plan: Plan;
  /** The steps of the plan that apply to the input. */
  readonly steps: readonly Step[];
  /** The options as the config gave them: parsed ones may not parse again. */
  readonly givenOptions: (use: Configured) => Readonly<Record<string, unknown>> | undefined;
}

export interface RecipeSource extends PlannedFlow, Pick<Task, 'input' | 'threads' | 'timeLimit'> {
  /** The flow that times the result. */
  readonly evaluation?: PlannedFlow;
  readonly cells: number;
  readonly codeOf: CodeOf;
}

/** Two coordinates and an orientation. */
const BYTES_PER_CELL = 17;

export function recipeOf(source: RecipeSource): Recipe {
  const { input, threads, timeLimit, plan, steps, evaluation, givenOptions, codeOf } = source;
  const readers = needsReaders(source) ? plan.readers : [];
  const uses = usesOf(source);
  const plugins = Object.fromEntries(
    [...uses, ...readers, ...(evaluation ? usesOf(evaluation) : [])].flatMap(({ plugin, loaded = plugin }) =>
      loaded ? [[loaded.id, codeOf(loaded)]] : [],
    ),
  );
  const files = declaredFilesKey(uses);
  return {
    task: {
      ...{ version: TASK_VERSION, input, spec: specOf(source, 'settled'), plugins, threads, timeLimit },
      ...(evaluation && { evaluation: specOf(evaluation, 'open') }),
      ...(readers.length > 0 && {
        readers: readers.map((use) => ({ use: use.plugin.id, options: givenOptions(use) })),
      }),
      ...(files && { files }),
    },
    identities: steps.map((step) => stepIdentity(step, plan, codeOf)),
    stageBytes: BYTES_PER_CELL * source.cells,
  };
}

function usesOf({ steps, plan }: PlannedFlow): Configured[] {
  return [...steps, ...servicesFor(steps, plan)];
}

/** Readers say what becomes of an edited netlist, and how their own artifacts are judged. */
function needsReaders({ steps, plan }: PlannedFlow): boolean {
  const isOwnCheck = (one: Definition): boolean =>
    one.defines === 'artifact' && one.check !== undefined && !STANDARD_ARTIFACTS.includes(one);
  return (
    steps.some(({ plugin }) => plugin.usesFormat || plugin.changes?.includes('netlist')) ||
    plan.readers.some(({ plugin }) => plugin.defines?.some(isOwnCheck))
  );
}

/** Conditions on the input are `settled` for a variant, and stay `open` for what runs on its result. */
function specOf({ plan, steps, givenOptions }: PlannedFlow, conditions: 'settled' | 'open'): TaskSpec {
  const services = servicesFor(steps, plan);
  const useOf = (use: Configured): PluginUse => ({ use: use.plugin.id, options: givenOptions(use) });
  const fallbacks = services.filter((service) => service.loaded === null && givenOptions(service));
  return {
    // Each keeps the name that it has in the whole flow, and so its random numbers.
    flow: steps.map((step) => ({
      ...useOf(step),
      as: step.name,
      ...(conditions === 'open' && { when: step.when, unless: step.unless }),
      ...(step.if !== undefined && { if: step.if }),
      ...(step.within && { within: step.within }),
    })),
    services: Object.fromEntries(
      services
        .filter(({ loaded }) => loaded !== null)
        .map((service) => [service.plugin.kind, useOf(service)]),
    ),
    ...(fallbacks.length > 0 && {
      options: Object.fromEntries(
        fallbacks.map((service) => [service.plugin.id, givenOptions(service) ?? {}]),
      ),
    }),
  };
}

/** The keys of a run's stages, and of its record. */
export function keysOf({ task, identities }: Recipe, seed: number): { stages: string[]; run: string } {
  let key = rootKey(task);
  const stages = identities.map((identity) => (key = stageKey(key, identity, seed)));
  // Conditions and best-ofs decide which of the stages count.
  const turns = task.spec.flow
    .map((entry) => asUse(entry))
    .flatMap((use, at) => ((use.if ?? use.within) ? [[at, use.if, use.within]] : []));
  const judges = (task.evaluation ?? task.readers) ? [task.evaluation, task.readers, task.plugins] : [];
  return { stages, run: keyOf(['run', key, seed, task.timeLimit, ...turns, ...judges]) };
}

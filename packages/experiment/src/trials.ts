import { asUse } from '@cellwright/kernel';
import type { Configured, Plan, Problem, Step } from '@cellwright/kernel';
import { keyOf } from './runs/codec.js';
import { servicesFor, stageKey, stepIdentity } from './runs/keys.js';
import type { CodeOf } from './runs/keys.js';
import { rootKey, TASK_VERSION } from './runs/task.js';
import type { Task } from './runs/task.js';

/** One variant on one design: all that its runs share. */
export interface Recipe {
  readonly task: Omit<Task, 'seed'>;
  /** Of each stage in turn. */
  readonly identities: readonly string[];
  /** About how much one stage adds to the store. */
  readonly stageBytes: number;
}

/** One run of the matrix, or why it cannot be made. */
export type Trial = {
  readonly design: string;
  readonly variant: string;
  readonly seed: number;
} & ({ readonly recipe: Recipe } | { readonly invalid: Problem });

export interface RecipeSource extends Pick<Task, 'input' | 'threads' | 'timeLimit'> {
  readonly plan: Plan;
  /** The steps of the plan that apply to the input. */
  readonly steps: readonly Step[];
  /** The options as the config gave them: parsed ones may not parse again. */
  readonly givenOptions: (use: Configured) => Readonly<Record<string, unknown>> | undefined;
  readonly cells: number;
  readonly codeOf: CodeOf;
}

/** Two coordinates and an orientation. */
const BYTES_PER_CELL = 17;

export function recipeOf(source: RecipeSource): Recipe {
  const { input, threads, timeLimit, plan, steps, givenOptions, codeOf } = source;
  const services = servicesFor(steps, plan);
  const useOf = (use: Configured): { use: string; options: ReturnType<typeof givenOptions> } => ({
    use: use.plugin.id,
    options: givenOptions(use),
  });
  const spec = {
    // Each keeps the name that it has in the whole flow, and so its random numbers.
    flow: steps.map((step) => ({
      ...useOf(step),
      as: step.name,
      ...(step.if !== undefined && { if: step.if }),
      ...(step.within && { within: step.within }),
    })),
    services: Object.fromEntries(services.map((service) => [service.plugin.kind, useOf(service)])),
  };
  const plugins = Object.fromEntries(
    [...steps, ...services].map(({ plugin }) => [plugin.id, codeOf(plugin)]),
  );
  return {
    task: { version: TASK_VERSION, input, spec, plugins, threads, timeLimit },
    identities: steps.map((step) => stepIdentity(step, plan, codeOf)),
    stageBytes: BYTES_PER_CELL * source.cells,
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
  return { stages, run: keyOf(['run', key, seed, task.timeLimit, ...turns]) };
}

import { isDeepStrictEqual } from 'node:util';
import {
  definitionsOf,
  Injector,
  isStagePlugin,
  rulesOf,
  servicesOf,
  Session,
  snapshotOf,
  stepsFor,
} from '@cellwright/kernel';
import type {
  Plan,
  RunSettings,
  Snapshot,
  Stage,
  StageContext,
  StagePlugin,
  StageResult,
} from '@cellwright/kernel';
import { lineUp, planFor } from './run.js';
import type { Start } from './sample-options.js';
import { ensure, errorOf, once } from './setup.js';
import type { NamedDesign, Setup } from './setup.js';

/** An input, once the stages of `before` have run on it. */
export interface Prepared {
  readonly name: string;
  readonly before: Snapshot;
}

/** One run of a stage, seen from both sides of the kernel's own checks. */
export interface Trial extends Prepared {
  /** What the plugin itself returned, if it did. */
  readonly result?: StageResult;
  /** What the kernel made of that, or else what either of them threw. */
  readonly after?: Snapshot;
  readonly error?: unknown;
  /** The parts of its input that it wrote to. */
  readonly changed: readonly string[];
}

export interface Conditions extends RunSettings {
  /** Replaces parts of the context that the plugin sees. */
  readonly override?: Partial<StageContext>;
}

/** Runs one stage plugin over and over, each time on its own copy of the input. */
export class Bench {
  private readonly plan: () => Promise<Plan>;
  private readonly stages: readonly StagePlugin[];

  constructor(
    private readonly plugin: StagePlugin,
    setup: Setup,
  ) {
    this.plan = once(() => planFor(plugin, setup));
    this.stages = lineUp(plugin, setup)
      .map((use) => use.plugin)
      .filter(isStagePlugin);
  }

  /** The least that the first stage needs. One that places nothing is shown a finished layout. */
  get start(): Start {
    const { requires, moves } = rulesOf(this.stages[0]);
    if (requires.includes('legal-placement') || !moves) return 'legal';
    return requires.includes('global-placement') ? 'global' : 'unplaced';
  }

  supports({ design, placement, artifacts = {} }: NamedDesign): boolean {
    const definitions = definitionsOf(this.stages.map((plugin) => ({ plugin })));
    const features = definitions.featuresOf({ design, placement, artifacts });
    return !this.stages.some(({ unsupported }) => unsupported?.some((feature) => features.has(feature)));
  }

  async prepare({ name, design, placement, artifacts }: NamedDesign): Promise<Prepared> {
    const plan = await this.plan();
    const session = new Session(plan, { threads: 1 });
    let before = snapshotOf(design, placement, artifacts);
    for (const step of stepsFor(plan.steps, design, before.state).slice(0, -1)) {
      before = await session.runStep(step, before);
      ensure(
        !before.failure,
        `On "${name}", the earlier stage "${step.name}" failed: ${before.failure?.message}`,
      );
    }
    return { name, before };
  }

  async run({ name, before }: Prepared, conditions: Conditions = {}): Promise<Trial> {
    const plan = await this.plan();
    const step = plan.steps[plan.steps.length - 1];
    let result: StageResult | undefined;
    let after: Snapshot | undefined;
    const watched = this.withRun(async (context) => {
      const stage = new Injector(plan.services).instantiate<Stage>(this.plugin, step.options);
      return (result = await stage.run({ ...context, ...conditions.override }));
    });
    const given = structuredClone(before);
    const session = new Session(plan, { threads: 1, ...conditions });
    const error = await errorOf(
      async () => (after = await session.runStep({ ...step, plugin: watched }, given)),
    );
    return { name, before, result, after, error, changed: differences(structuredClone(before), given) };
  }

  /** The same declaration round another body. */
  private withRun(run: Stage['run']): StagePlugin {
    const watched = { ...this.plugin, services: servicesOf(this.plugin), run };
    Reflect.deleteProperty(watched, 'useClass');
    return watched;
  }
}

function differences(a: Snapshot, b: Snapshot): string[] {
  const parts = ({ design, state, history, figures }: Snapshot): object => ({
    design,
    ...state,
    history,
    figures,
  });
  return differingKeys(parts(a), parts(b));
}

export function differingKeys(a: object, b: object): string[] {
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  return keys.filter((key) => !isDeepStrictEqual(Reflect.get(a, key), Reflect.get(b, key)));
}

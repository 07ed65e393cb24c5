import { CellwrightError, isCellwrightError, parseOptions, planFlow, runFlow } from '@cellwright/kernel';
import type { FlowSpec, JobContext, JobOutput, Outcome, Problem, Registry } from '@cellwright/kernel';
import type {
  Configured,
  Plan,
  PluginUse,
  ReaderStep,
  RunListener,
  Snapshot,
  StageRecord,
} from '@cellwright/kernel';
import { adaptPlacers, describeNetlistChanges, ROUTES, wiresOf } from '@cellwright/model';
import type { Wires, Wiring } from '@cellwright/model';
import { difference, patched } from '@cellwright/model/plain';
import type { Patch } from '@cellwright/model/plain';
import { fromText, keyOf, toText } from './codec.js';
import { evaluateTiming } from './evaluation.js';
import { declaredFilesKey } from './files.js';
import type { CodeOf, PluginCode } from './keys.js';
import { measure } from './measures.js';
import type { Measures } from './measures.js';
import { StageCache } from './stage-cache.js';
import type { Store } from './store.js';

export const TASK_VERSION = 1;

export type TaskSpec = Pick<FlowSpec, 'flow' | 'services' | 'options'>;

/** One run, as data. It names plugins by id and hash, and its input by hash. It holds no code. */
export interface Task {
  readonly version: number;
  /** The key of the design as it was read. */
  readonly input: string;
  readonly spec: TaskSpec;
  /** The flow that times the result. */
  readonly evaluation?: TaskSpec;
  /** The input's readers, if a stage needs their format or their definitions. They read nothing. */
  readonly readers?: readonly PluginUse[];
  /** The hash of the files that its plugins declare. */
  readonly files?: string;
  readonly plugins: Readonly<Record<string, PluginCode>>;
  readonly seed: number;
  readonly threads: number;
  readonly timeLimit?: number;
}

export type RunStatus = 'ok' | 'illegal' | 'timed-out' | 'failed' | 'invalid';

/** How a run ended, as the store keeps it. */
export interface RunRecord {
  readonly status: RunStatus;
  readonly failure?: Problem;
  readonly measures?: Measures;
  /** By dotted name, what the artifacts' checks and the evaluation found. */
  readonly evaluated?: Readonly<Record<string, number>>;
  /** How the flow changed the netlist, if it did. */
  readonly edit?: string;
  readonly caveats?: readonly string[];
  readonly stages: readonly (StageRecord & { readonly cached: boolean })[];
  /** The key of the final layout, which is a patch to the input. */
  readonly layout?: string;
  readonly sharedCores: boolean;
  /** The peak of the process that ran it, which may have run others before. */
  readonly megabytes?: number;
}

/** A machine that cannot take a task says why. That is no result of the flow, and is not kept. */
export type TaskResult = { readonly record: RunRecord } | { readonly refusal: Problem };

/** What the machine that runs tasks provides. */
export interface Workshop {
  readonly store: Store;
  readonly codeOf: CodeOf;
  /** A registry with exactly the builds that are wanted. It throws if one is not allowed or not there. */
  readonly registryFor: (wanted: Task['plugins']) => Promise<Registry>;
  /** Throws if a job may not use the plugin with these options. */
  readonly permit?: (use: Configured) => void;
}

/** Stores a design as it was read, and returns its key. The readers' times would make each key new. */
export function saveInput(store: Store, { design, state, history, figures }: Snapshot): string {
  const timeless = history.map((record) => ({ ...record, seconds: 0 }));
  return store.save({ design, state, history: timeless, figures, files: [] } satisfies Snapshot);
}

/** Times depend on the number of threads, so runs on different numbers share no stage. */
export function rootKey({ input, threads }: Pick<Task, 'input' | 'threads'>): string {
  return keyOf([input, threads]);
}

export async function performTask(text: string, workshop: Workshop, context: JobContext): Promise<JobOutput> {
  const outputs: string[] = [];
  const result: TaskResult = await perform(fromText(text) as Task, workshop, context, outputs).then(
    (record) => ({ record }),
    (error: unknown) => {
      if (!isCellwrightError(error)) throw error;
      return { refusal: error.toJSON() };
    },
  );
  return { result: toText(result), outputs };
}

async function perform(
  task: Task,
  workshop: Workshop,
  { crowded, enter }: JobContext,
  outputs: string[],
): Promise<RunRecord> {
  if (task.version !== TASK_VERSION) throw unusable('was made by another release of Cellwright');
  const { store, codeOf } = workshop;
  const { plan, evaluation } = await plansOf(task, workshop);
  const input = store.load<Snapshot>(task.input);
  if (!input) throw unusable('came without its design');

  const { seed, threads, timeLimit } = task;
  const inputKey = (): string => rootKey(task);
  const cache = new StageCache(store, { inputKey, seed, codeOf, crowded, reuse: 'within-limit' });
  const onEvent: RunListener = ({ type, stage }) => {
    if (type === 'stage-start' || type === 'stage-end') enter(type === 'stage-start' ? stage : undefined);
  };
  let outcome: Outcome;
  let timing: Record<string, number> | undefined;
  try {
    outcome = await runFlow(plan, { seed, threads, timeLimit, onEvent, runStep: cache.runStep }, input);
    if (evaluation && outcome.legal) timing = await evaluateTiming(evaluation, { input, outcome, plan });
  } catch (error) {
    if (!isCellwrightError(error) || error.code === 'cannot-write') throw error;
    return { status: 'failed', failure: error.toJSON(), stages: [], sharedCores: false };
  } finally {
    outputs.push(...cache.saved);
  }
  const layout = store.save(difference(layoutOf(input), layoutOf(outcome)));
  outputs.push(layout);
  const caveats = [...outcome.history.filter(({ discarded }) => !discarded), outcome].flatMap(
    (one) => one.caveats ?? [],
  );
  return {
    status: outcome.timedOut ? 'timed-out' : outcome.failure ? 'illegal' : 'ok',
    failure: outcome.failure,
    measures: measure(input, outcome),
    evaluated: { ...outcome.measures, ...timing },
    ...(outcome.edit && { edit: describeNetlistChanges(outcome.edit.changes) }),
    ...(caveats.length > 0 && { caveats }),
    stages: outcome.history.slice(input.history.length).map((record) => ({
      ...record,
      cached: cache.reused.some((stage) => stage.record.name === record.name),
    })),
    layout,
    sharedCores: cache.reused.some((stage) => stage.crowded),
    megabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  };
}

async function plansOf(
  task: Task,
  { registryFor, permit }: Workshop,
): Promise<{ plan: Plan; evaluation?: Plan }> {
  const registry = await registryFor(task.plugins);
  const planOf = ({ flow, services, options }: TaskSpec): Promise<Plan> =>
    planFlow({ flow, services, options }, registry).then(adaptPlacers);
  const readers: ReaderStep[] = [];
  for (const { use, options = {} } of task.readers ?? []) {
    const plugin = await registry.get(use);
    if (plugin.kind === 'reader') readers.push({ plugin, options: parseOptions(plugin, options), paths: [] });
  }
  const plan = { ...(await planOf(task.spec)), readers };
  const evaluation = task.evaluation && (await planOf(task.evaluation));
  for (const { steps, services } of evaluation ? [plan, evaluation] : [plan])
    for (const use of [...steps, ...services]) permit?.(use);
  if (declaredFilesKey([...plan.steps, ...plan.services]) === task.files) return { plan, evaluation };
  throw new CellwrightError({
    code: 'plugin-mismatch',
    message:
      "The scripts or files that the run's stages declare are not those that the comparison started with.",
    remedy: 'Keep the same files on every machine, edit none meanwhile, and run the command again.',
  });
}

export interface FinalLayout extends Pick<Snapshot, 'design' | 'figures'> {
  readonly placement: Snapshot['state']['placement'];
  readonly wires?: Wires;
  readonly routes?: Wiring;
}

function layoutOf({ design, state, figures }: Snapshot): FinalLayout {
  const routes = ROUTES.of(state);
  return {
    design,
    placement: state.placement,
    figures,
    wires: wiresOf(state.artifacts),
    ...(routes && { routes }),
  };
}

/** The end of a run, from the keys of its input and its layout. Undefined if either entry is gone. */
export function loadLayout(store: Store, input: string, layout: string): FinalLayout | undefined {
  const patch = store.load<Patch>(layout);
  const snapshot = patch && store.load<Snapshot>(input);
  return snapshot && patched(layoutOf(snapshot), patch);
}

function unusable(cause: string): CellwrightError {
  const remedy = 'Use the same release on every machine, and run the command again.';
  return new CellwrightError({ code: 'unusable-job', message: `The job ${cause}.`, remedy });
}

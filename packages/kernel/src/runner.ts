import { describeViolations } from '@cellwright/design';
import { ExitCode } from './errors.js';
import type { Problem } from './errors.js';
import { evaluate } from './evaluate.js';
import type { Evaluation } from './evaluate.js';
import { checkFeasible } from './feasibility.js';
import type { Plan, Step } from './plan.js';
import { rulesOf } from './plugin.js';
import { stepsFor } from './requirements.js';
import { Session } from './session.js';
import type { RunSettings } from './session.js';
import type { Snapshot } from './state.js';

/** How a run ended. `failure` is set exactly when `legal` is false, except in an analysis. */
export interface Outcome extends Snapshot, Evaluation {
  /** Whether the flow only looked at its input. Then an illegal layout, such as an unplaced one, is no failure. */
  readonly analysis: boolean;
  /** Whether the time limit cut any work short. */
  readonly timedOut: boolean;
  readonly seconds: number;
  /** Every file that was read. */
  readonly sources: readonly string[];
}

/**
 * Reads the plan's inputs, or takes `start` in their place, and runs the flow. It writes nothing: the
 * outputs come back in `files`. Bad input and aborts throw; a flow that ends illegal does not.
 */
export async function runFlow(plan: Plan, settings: RunSettings = {}, start?: Snapshot): Promise<Outcome> {
  const session = new Session(plan, settings);
  const input = start ? { sources: [], ...start } : await session.read();
  const steps = stepsFor(plan.steps, input.design, input.state);

  let snapshot: Snapshot = input;
  let feasible = false;
  for (const [index, step] of steps.entries()) {
    if (snapshot.failure && step.plugin.kind !== 'writer') continue;
    if (canSkip(step, steps.slice(index + 1)) && !(await session.clock.proceed())) continue;
    if (!feasible && placesOnRows(step)) {
      checkFeasible(snapshot.design, snapshot.state.placement);
      feasible = true;
    }
    snapshot = await (settings.runStep?.(step, snapshot, session) ?? session.runStep(step, snapshot));
  }
  const analysis = isAnalysis(plan.steps);
  if (!analysis) snapshot = await session.writeBack(snapshot);

  const evaluation = evaluate(snapshot.design, snapshot.state);
  const failure = snapshot.failure ?? (evaluation.legal || analysis ? undefined : illegalResult(evaluation));
  const { timedOut, seconds } = session.clock;
  return {
    ...snapshot,
    ...evaluation,
    legal: evaluation.legal && !failure,
    analysis,
    failure,
    timedOut,
    seconds: seconds(),
    sources: input.sources,
  };
}

/** A flow of analyzers and writers that change nothing makes no layout, and so is not judged by one. */
function isAnalysis(steps: readonly Step[]): boolean {
  return (
    steps.some(({ plugin }) => plugin.kind === 'analyzer') &&
    steps.every(({ plugin }) => ['analyzer', 'writer'].includes(plugin.kind) && !plugin.changes?.length)
  );
}

/** Refuses now what `runFlow` would refuse at its first placer, if no stage before that can mend it. */
export function checkInput(steps: readonly Step[], { design, state }: Snapshot): void {
  const first = steps.find(({ plugin }) => rulesOf(plugin).moves || plugin.changes?.length);
  if (first && placesOnRows(first)) checkFeasible(design, state.placement);
}

/** A stage that only improves may be left out when time is up, unless the rest of the flow counts on it. */
function canSkip({ plugin }: Step, later: readonly Step[]): boolean {
  const { optional, requires, provides } = rulesOf(plugin);
  const counted = (fact: string): boolean =>
    fact === 'legal-placement' || later.some((step) => rulesOf(step.plugin).requires.includes(fact));
  return (
    optional &&
    !plugin.resolves?.length &&
    !provides.some((fact) => !requires.includes(fact) && counted(fact))
  );
}

function placesOnRows({ plugin }: Step): boolean {
  const { moves, requires } = rulesOf(plugin);
  return moves && requires.includes('rows');
}

function illegalResult({ violations }: Evaluation): Problem {
  return {
    code: 'illegal-result',
    message: `The layout is not legal: ${describeViolations(violations)}.`,
    remedy: 'End the flow with a legalizer, followed only by stages that keep legality.',
    exitCode: ExitCode.NoLegalResult,
  };
}

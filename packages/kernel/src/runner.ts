import { CellwrightError, describeNetlistChanges, describeViolations, ExitCode } from '@cellwright/design';
import { whyInfeasible, whyMissing } from '@cellwright/design';
import type { Evaluation, NetlistEdit, Problem } from '@cellwright/design';
import { treeOf } from './flow.js';
import type { Plan, Step } from './plan.js';
import { rulesOf } from './plugin.js';
import { stepsFor, unmetRequirement } from './requirements.js';
import { Session } from './session.js';
import type { RunSettings } from './session.js';
import type { Snapshot } from './state.js';
import { Walk } from './walk.js';

/** How a run ended. `failure` is set exactly when `legal` is false, except in an analysis. */
export interface Outcome extends Snapshot, Evaluation {
  /** Whether the flow only looked at its input. Then an illegal layout, such as an unplaced one, is no failure. */
  readonly analysis: boolean;
  /** Whether the time limit cut any work short. */
  readonly timedOut: boolean;
  readonly seconds: number;
  /** How the flow changed the input's netlist, if it did. */
  readonly edit?: NetlistEdit;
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
  const steps = stepsFor(plan.steps, input.design, input.state, session.definitions);
  session.input = input.design;

  // The order was checked for a flow that takes no turns and edits no netlist.
  const branches = steps.some(
    (step) => (step.if ?? step.within?.find((one) => one.if ?? one.until)) !== undefined,
  );
  let feasible = false;
  const walk = new Walk(session, async (step, before) => {
    if (before.failure && step.plugin.kind !== 'writer') return before;
    if (canSkip(step, steps.slice(steps.indexOf(step) + 1)) && !(await session.clock.proceed()))
      return before;
    const failure =
      branches || before.history.some(({ edits }) => edits) ? missingFor(step, before) : undefined;
    if (failure) return { ...before, failure: before.failure ?? failure };
    if (!feasible && placesOnRows(step)) {
      checkFeasible(before);
      feasible = true;
    }
    return settings.runStep?.(step, before, session) ?? session.runStep(step, before);
  });
  const last = await walk.sequence(treeOf(steps), input);
  const analysis = isAnalysis(plan.steps);
  const written = session.asWritten(last);
  const lost =
    written.edit && written.design !== last.design ? describeNetlistChanges(written.edit.changes) : '';
  if (lost)
    session.warn(
      `The output cannot hold the edits of the netlist (${lost}), so the result is that of the input's netlist.`,
      true,
    );
  const snapshot = analysis ? written : await session.writeBack(written);

  const evaluation = session.evaluate(snapshot);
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

function missingFor(step: Step, { design, state }: Snapshot): Problem | undefined {
  for (const fact of rulesOf(step.plugin).requires) {
    const cause = whyMissing(fact, { design, ...state });
    if (cause) return { ...unmetRequirement(step, fact, cause), exitCode: ExitCode.NoLegalResult };
  }
  return undefined;
}

function checkFeasible({ design, state }: Snapshot): void {
  const problem = whyInfeasible(design, state.placement);
  if (problem) throw new CellwrightError(problem);
}

/** A flow of analyzers and writers that change nothing makes no layout, and so is not judged by one. */
function isAnalysis(steps: readonly Step[]): boolean {
  return (
    steps.some(({ plugin }) => plugin.kind === 'analyzer') &&
    steps.every(({ plugin }) => ['analyzer', 'writer'].includes(plugin.kind) && !plugin.changes?.length)
  );
}

/** Refuses now what `runFlow` would refuse at its first placer, if no stage before that can mend it. */
export function checkInput(steps: readonly Step[], input: Snapshot): void {
  const first = steps.find(({ plugin }) => rulesOf(plugin).moves || plugin.changes?.length);
  if (first && placesOnRows(first)) checkFeasible(input);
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

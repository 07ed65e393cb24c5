import { definitionsOf, rulesOf, runFlow, snapshotOf } from '@cellwright/kernel';
import type { Outcome, Plan, Snapshot } from '@cellwright/kernel';
import { netlistEditBetween } from '@cellwright/model';

/**
 * Times a run's layout by one flow for all variants. That flow sees the constraints as the input gave them, and
 * none of the variant's own results of the kinds that it makes itself, such as parasitics.
 */
export async function evaluateTiming(
  evaluation: Plan,
  { input, outcome, plan }: { input: Snapshot; outcome: Outcome; plan: Plan },
): Promise<Record<string, number>> {
  const given = definitionsOf([...plan.readers, ...plan.steps]).carry(input.state.artifacts, {
    moved: true,
    edit: netlistEditBetween(input.design, outcome.design),
  });
  const remade = evaluation.steps.flatMap(({ plugin }) => rulesOf(plugin).provides);
  const wanted = evaluation.steps.flatMap(({ plugin }) => rulesOf(plugin).requires);
  const artifacts = Object.entries(outcome.state.artifacts)
    .filter(([name]) => !remade.includes(name))
    .map(([name, value]) => [name, wanted.includes(name) && name in given ? given[name] : value]);
  const start = snapshotOf(outcome.design, outcome.state.placement, Object.fromEntries(artifacts));
  const { history } = await runFlow(evaluation, { threads: 1 }, start);
  return Object.fromEntries(
    history.flatMap(({ metrics }) => Object.entries(metrics).map(([name, { value }]) => [name, value])),
  );
}

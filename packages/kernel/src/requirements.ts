import { CellwrightError, whyMissing } from '@cellwright/design';
import type { Definitions, Design, Fact, Problem } from '@cellwright/design';
import { definitionsOf } from './declaration.js';
import { treeOf } from './flow.js';
import type { FlowNode } from './flow.js';
import { STAGE_KINDS } from './kinds.js';
import type { KindRules } from './kinds.js';
import type { Step } from './plan.js';
import { rulesOf } from './plugin.js';
import type { State } from './state.js';

/** For each fact that a stage has touched: why it is missing, or undefined while it holds. */
type Known = Map<Fact, string | undefined>;

/**
 * Checks that each stage will find what it requires. `whyNotInInput` says why the input lacks a fact. Without it,
 * the input and the stages that depend on it get the benefit of the doubt, as those under `if` always do.
 */
export function checkOrder(
  steps: readonly Step[],
  definitions: Definitions,
  whyNotInInput?: (fact: Fact) => string | undefined,
): void {
  const why = (known: Known, fact: Fact): string | undefined =>
    known.has(fact) ? known.get(fact) : whyNotInInput?.(fact);
  const pass = (step: Step, known: Known): void => {
    const { requires, provides, moves } = rulesOf(step.plugin);
    const { changes = [], keeps = [] } = step.plugin;
    if (whyNotInInput || (step.when ?? step.unless) === undefined) {
      const missing = requires.find((fact) => why(known, fact));
      if (missing && step.if === undefined)
        throw new CellwrightError(unmetRequirement(step, missing, why(known, missing)));
      const changed = [...(moves ? ['placement'] : []), ...changes, ...provides];
      const lost = [...(moves ? ['legal-placement'] : []), ...definitions.lostBy(changed, keeps)];
      for (const fact of lost)
        if (!keeps.includes(fact)) known.set(fact, `"${step.name}" does not leave one`);
    }
    for (const fact of provides) known.set(fact, undefined);
    if (provides.includes('legal-placement')) known.set('global-placement', undefined);
  };
  const walk = (nodes: readonly FlowNode<Step>[], start: Known): Known =>
    nodes.reduce((before, node) => {
      let after: Known = new Map(before);
      if ('leaf' in node) pass(node.leaf, after);
      else if (node.kind === 'repeat') after = walk(node.branches.flat(), before);
      else {
        // Any of the tries may win, so only what all of them leave can be counted on.
        const ends = node.branches.map((body) => walk(body, before));
        for (const fact of ends.flatMap((end) => [...end.keys()]))
          after.set(fact, ends.map((end) => why(end, fact)).find(Boolean));
      }
      if (('leaf' in node ? node.leaf.if : node.if) !== undefined)
        for (const [fact, lost] of after) after.set(fact, lost && why(before, fact) && lost);
      return after;
    }, start);
  walk(treeOf(steps), new Map());
}

export function unmetRequirement({ name }: Step, fact: Fact, cause?: string): Problem {
  const kinds: [string, KindRules][] = Object.entries(STAGE_KINDS);
  const [kind] = kinds.find(([, rules]) => rules.provides.includes(fact)) ?? [];
  return {
    code: 'unmet-requirement',
    message: `Stage "${name}" requires ${fact}, but ${cause}.`,
    remedy: `Put a ${kind ?? `stage that provides ${fact}`} before it, or give an input that has it.`,
  };
}

/** What the stage says it cannot handle, and what follows from its requirements and promises. */
function unsupportedBy({ plugin, adapter }: Step): string[] {
  const { requires, provides } = rulesOf(plugin);
  const features = (plugin.unsupported ?? []).filter((feature) => !adapter?.features.includes(feature));
  if (!requires.includes('rows')) return features;
  features.push('soft-blocks', 'rectilinear-blocks');
  if (provides.includes('legal-placement') && !plugin.resolves?.includes('unplaced-ports'))
    features.push('unplaced-ports');
  return features;
}

/** The steps that apply to this input, checked against what it has and what it lacks. */
export function stepsFor(
  steps: readonly Step[],
  design: Design,
  state: State,
  definitions = definitionsOf(steps),
): Step[] {
  const layout = { design, ...state };
  const features = definitions.featuresOf(layout);
  const has = (trait: string): boolean =>
    definitions.describeFeature(trait) ? features.has(trait) : !whyMissing(trait, layout);
  const active = steps.filter(({ when, unless }) => (!when || has(when)) && !(unless && has(unless)));

  checkOrder(active, definitions, (fact) => {
    const cause = whyMissing(fact, layout);
    return cause && `the input does not have it: ${cause}`;
  });
  const walk = (nodes: readonly FlowNode<Step>[], left: readonly string[]): readonly string[] =>
    nodes.reduce((before, node) => {
      if ('branches' in node) {
        if (node.kind === 'repeat') return walk(node.branches.flat(), before);
        return node.branches.flatMap((body) => walk(body, before));
      }
      const { name, plugin } = node.leaf;
      const feature = unsupportedBy(node.leaf).find((unsupported) => before.includes(unsupported));
      if (!feature) return before.filter((other) => !plugin.resolves?.some((resolved) => resolved === other));
      throw new CellwrightError({
        code: 'unsupported-design',
        message: `Stage "${name}" cannot handle ${definitions.describeFeature(feature)}, which this design has.`,
        remedy: `Choose another ${plugin.kind}, or put a stage that resolves ${feature} before it.`,
      });
    }, left);
  walk(treeOf(active), [...features]);
  return active;
}

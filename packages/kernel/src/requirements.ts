import { designFeatures, FEATURES } from '@cellwright/design';
import type { Design, Feature } from '@cellwright/design';
import { CellwrightError } from './errors.js';
import { LOST_BY_MOVING, objectionTo, withImplied } from './facts.js';
import type { Fact } from './facts.js';
import { STAGE_KINDS } from './kinds.js';
import type { KindRules } from './kinds.js';
import type { Step } from './plan.js';
import { rulesOf } from './plugin.js';
import type { State } from './state.js';

/**
 * Walks the flow and checks that each stage will find what it requires. `objectionToInput` says why the
 * input lacks a fact. Without it, the input and the conditional stages get the benefit of the doubt.
 */
export function checkOrder(
  steps: readonly Step[],
  objectionToInput?: (fact: Fact) => string | undefined,
): void {
  // For each fact that a stage has touched: why it is lost, or undefined while it holds.
  const known = new Map<Fact, string | undefined>();
  for (const step of steps) {
    const { requires, provides, moves } = rulesOf(step.plugin);
    const certain = objectionToInput !== undefined || (step.when ?? step.unless) === undefined;
    for (const fact of certain ? requires : []) {
      const objection = known.has(fact) ? known.get(fact) : objectionToInput?.(fact);
      if (objection === undefined) continue;
      throw new CellwrightError({
        code: 'unmet-requirement',
        message: `Stage "${step.name}" requires ${fact}, but ${objection}.`,
        remedy: `Put ${providerOf(fact)} before it, or give an input that has it.`,
      });
    }
    if (moves && certain)
      for (const fact of LOST_BY_MOVING) known.set(fact, `"${step.name}" does not leave one`);
    for (const fact of withImplied(provides)) known.set(fact, undefined);
  }
}

function providerOf(fact: Fact): string {
  const kinds: [string, KindRules][] = Object.entries(STAGE_KINDS);
  const [kind] = kinds.find(([, rules]) => rules.provides.includes(fact)) ?? [];
  return kind === undefined ? `a stage that provides ${fact}` : `a ${kind}`;
}

/** What the stage says it cannot handle, and what follows from its requirements and promises. */
function unsupportedBy(plugin: Step['plugin']): Feature[] {
  const { requires, provides } = rulesOf(plugin);
  const features = [...(plugin.unsupported ?? [])];
  if (!requires.includes('rows')) return features;
  features.push('soft-blocks', 'rectilinear-blocks');
  if (provides.includes('legal-placement') && !plugin.resolves?.includes('unplaced-ports'))
    features.push('unplaced-ports');
  return features;
}

/** The steps that apply to this input, checked against what it has and what it lacks. */
export function stepsFor(steps: readonly Step[], design: Design, state: State): Step[] {
  const features = designFeatures(design, state.placement);
  const has = (trait: Feature | Fact): boolean =>
    Object.hasOwn(FEATURES, trait) ? features.has(trait as Feature) : !objectionTo(trait, design, state);
  const active = steps.filter(({ when, unless }) => (!when || has(when)) && !(unless && has(unless)));

  checkOrder(active, (fact) => {
    const objection = objectionTo(fact, design, state);
    return objection && `the input does not have it: ${objection}`;
  });
  for (const { name, plugin } of active) {
    const feature = unsupportedBy(plugin).find((unsupported) => features.has(unsupported));
    if (feature) {
      throw new CellwrightError({
        code: 'unsupported-design',
        message: `Stage "${name}" cannot handle ${FEATURES[feature]}, which this design has.`,
        remedy: `Choose another ${plugin.kind}, or put a stage that resolves ${feature} before it.`,
      });
    }
    for (const resolved of plugin.resolves ?? []) features.delete(resolved);
  }
  return active;
}

import { didYouMean, isStagePlugin, parseCondition, rulesOf, STAGE_KINDS } from '@cellwright/kernel';
import type { Plugin, Registry } from '@cellwright/kernel';
import { FEATURES } from '@cellwright/model';
import { blamePlace, errorAt, within } from './place.js';
import type { StageEntry } from './stages.js';

/** What `when` and `unless` may name: the features, and the facts that a kind or one of `plugins` speaks of. */
export function conditionNames(plugins: readonly Plugin[]): string[] {
  const facts = [
    ...Object.values(STAGE_KINDS),
    ...plugins.map((plugin) => (isStagePlugin(plugin) ? rulesOf(plugin) : plugin)),
  ].flatMap((rules) => [
    ...(('requires' in rules && rules.requires) || []),
    ...(('provides' in rules && rules.provides) || []),
  ]);
  const features = plugins.flatMap(({ defines = [] }) => defines.filter((one) => one.defines === 'feature'));
  return [...new Set([...Object.keys(FEATURES), ...features.map(({ name }) => name), ...facts])];
}

/** A mistyped condition would otherwise be one that never holds, and skip or run its stage in silence. */
export async function validateConditions(stages: readonly StageEntry[], registry: Registry): Promise<void> {
  let known = conditionNames(await Promise.all(stages.map(({ use }) => registry.get(use))));
  for (const stage of stages) {
    for (const text of [stage.if, ...(stage.within ?? []).flatMap((branch) => [branch.if, branch.until])])
      if (text !== undefined) await blamePlace(stage.place, () => parseCondition(text));
    for (const key of ['when', 'unless'] as const) {
      const name = stage[key];
      if (name === undefined || known.includes(name)) continue;
      // Only a name that the flow does not explain pays for loading every plugin.
      const all = await registry.all();
      known = conditionNames(all);
      const owner = all.find(({ defines }) =>
        defines?.some((one) => one.defines === 'feature' && one.name === name),
      );
      if (owner && owner.kind !== 'reader') {
        const message = `"${key}" names the feature "${name}", which only a flow with "${owner.id}" can detect.`;
        throw errorAt(within(stage.place, key), {
          code: 'unknown-condition',
          message,
          remedy: `Add "${owner.id}" to the flow.`,
        });
      }
      if (known.includes(name)) continue;
      throw errorAt(within(stage.place, key), {
        code: 'unknown-condition',
        message: `"${key}" names "${name}", which is neither a feature nor a fact that a plugin requires or provides.`,
        remedy: `${didYouMean(name, known)}The conditions: ${known.join(', ')}.`,
      });
    }
  }
}

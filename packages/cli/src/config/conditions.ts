import { definitionsOf, didYouMean, isStagePlugin, rulesOf, STAGE_KINDS } from '@cellwright/kernel';
import type { Plugin, Registry } from '@cellwright/kernel';
import { FEATURES, parseCondition } from '@cellwright/model';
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

/** What `if`, `until` and `by` can name besides the metrics of stages and the measures of their artifacts. */
const LAYOUT_METRICS = ['hpwl', 'legal', 'violations'];

/** A mistyped metric would otherwise be a comparison that never holds. */
export async function validateMetrics(stages: readonly StageEntry[], registry: Registry): Promise<void> {
  const users = await Promise.all(
    stages.map(async (stage) => ({ ...stage, plugin: await registry.get(stage.use) })),
  );
  const definitions = definitionsOf(users);
  const known = users.flatMap(({ as, plugin }) => [
    ...Object.keys(plugin.metrics ?? {}).flatMap((metric) => [metric, `${as ?? plugin.id}.${metric}`]),
    ...(isStagePlugin(plugin) ? rulesOf(plugin).provides : []).flatMap(
      (fact) => definitions.artifact(fact)?.measures ?? [],
    ),
  ]);
  known.push(...LAYOUT_METRICS);
  for (const { if: condition, within: branches = [], place } of stages) {
    const asked = branches.flatMap(({ by }) => by ?? []);
    for (const text of [condition, ...branches.flatMap((branch) => [branch.if, branch.until])])
      if (text !== undefined) asked.push(...(await blamePlace(place, () => parseCondition(text))).metrics);
    const unknown = asked.find((name) => !known.includes(name));
    if (unknown === undefined) continue;
    throw errorAt(place, {
      code: 'unknown-metric',
      message: `The flow asks for "${unknown}", which nothing in it measures.`,
      remedy: `${didYouMean(unknown, known)}Use ${LAYOUT_METRICS.join(', ')}, or a metric that "cellwright plugins ID" lists for one of its stages.`,
    });
  }
}

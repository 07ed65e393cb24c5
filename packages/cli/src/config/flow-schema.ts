import { z } from '@cellwright/kernel';
import type { FlowGroup, FlowItem } from './unroll.js';

export const name = z.string().min(1);
export const optionValues = z.record(z.string(), z.unknown());

export const useFields = {
  use: name.describe("The plugin's id."),
  options: optionValues.optional().describe('Its options for this use alone.'),
};
const condition = name
  .optional()
  .describe('Run only if this holds when its turn comes, such as "hpwl > 1000".');
const branch = z.strictObject({
  kind: z.enum(['repeat', 'bestOf']),
  group: z.int().min(0),
  index: z.int().min(0),
  until: name.optional(),
  by: name.optional(),
  if: name.optional(),
});
export const stageFields = {
  ...useFields,
  as: name.optional().describe('A name that tells this stage from other uses of the plugin.'),
  when: name.optional().describe('Run only if the input has this feature or fact.'),
  unless: name.optional().describe('Skip if the input has this feature or fact.'),
  if: condition,
  within: z
    .array(branch)
    .readonly()
    .optional()
    .describe("How a run's config.json records the loops round a stage."),
};

const count = z.int().min(1).max(1000);
const items = z.array(z.lazy((): z.ZodType<FlowItem> => flowItem)).min(1);

export const repeatFields = {
  repeat: items.describe('The stages of one round. In their "as" names, {n} is the round.'),
  times: count.describe('The most rounds.'),
  until: name.optional().describe('Ends the loop after a round, such as "gain(hpwl) < 0.001".'),
  if: condition,
};
export const bestOfFields = {
  bestOf: z
    .union([count, z.array(z.union([items.element, items])).min(1)])
    .describe('How many seeds to try "of" on, or a list of alternatives.'),
  of: items.optional().describe('The stages of one try.'),
  by: name.optional().describe('The metric that picks the best. Default: hpwl.'),
  if: condition,
};

/** What each key that tells a form of item goes with. */
export const ITEM_FORMS = { use: stageFields, repeat: repeatFields, bestOf: bestOfFields };

/** An object of one of those forms, with `more` fields. Faults are told against the form that its keys ask for. */
export function itemWith<More extends z.ZodRawShape>(
  more: More,
): z.ZodType<Exclude<FlowItem, string> & z.output<z.ZodObject<More>>> {
  const schema = z.looseObject({}).superRefine((item, context) => {
    const parsed = z.strictObject({ ...more, ...formOf(item) }).safeParse(item, { reportInput: true });
    for (const issue of parsed.error?.issues ?? []) context.addIssue({ ...issue });
    const { bestOf, of } = item as FlowGroup;
    if (bestOf !== undefined && (typeof bestOf === 'number') !== (of !== undefined)) {
      const message = 'expected "of" beside a number of tries, and none beside a list of alternatives';
      context.addIssue({ code: 'custom', path: ['of'], input: of, message });
    }
  });
  return schema as z.ZodType as ReturnType<typeof itemWith<More>>;
}

export function formOf(item: object): z.ZodRawShape {
  return Object.entries(ITEM_FORMS).find(([key]) => key in item)?.[1] ?? stageFields;
}

export const flowItem: z.ZodType<FlowItem> = z.union([name, itemWith({})]);

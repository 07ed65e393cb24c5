import { isStagePlugin, roleOf, SERVICE_KINDS, z } from '@cellwright/kernel';
import type { Plugin } from '@cellwright/kernel';
import { describePlugin } from '../plugins/describe.js';
import { conditionNames } from './conditions.js';
import { bestOfFields, repeatFields, stageFields } from './flow-schema.js';
import { presetNames } from './presets.js';
import { anchorFields, configSchema, serviceUse } from './schema.js';

type Schema = z.core.JSONSchema.JSONSchema;

/**
 * The config's JSON Schema, with the ids and options of `plugins`. Names are offered and not enforced, as a
 * config may list plugins that the schema has never seen. Draft 7 is the one that every editor reads.
 */
export function jsonSchemaFor(plugins: readonly Plugin[]): Schema {
  const stages = plugins.filter(isStagePlugin);
  const conditions = offer(conditionNames(plugins));
  const stage = ref('stage');
  const ownKinds = plugins.filter((plugin) => roleOf(plugin) === 'service').map(({ kind }) => kind);
  const services = [...new Set([...SERVICE_KINDS, ...ownKinds])].map((kind) => {
    const fitting = plugins.filter((plugin) => plugin.kind === kind);
    return [kind, { anyOf: [idOf(fitting), useOf(serviceUse, fitting, idOf(fitting))] }];
  });
  const stageId = ref('stage-id');
  const list: Schema = { type: 'array', items: stage, minItems: 1 };
  const forms = (more: z.ZodRawShape, offers: Record<string, Schema> = {}): Schema[] => [
    useOf(z.object({ ...more, ...stageFields }), stages, stageId, {
      when: conditions,
      unless: conditions,
      ...offers,
    }),
    refined(z.object({ ...more, ...repeatFields }), { repeat: list, ...offers }),
    refined(z.object({ ...more, ...bestOfFields }), {
      bestOf: {
        anyOf: [
          { type: 'integer', minimum: 1 },
          { type: 'array', items: { anyOf: [stage, list] } },
        ],
      },
      of: list,
      ...offers,
    }),
  ];
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Cellwright config',
    ...refined(configSchema, {
      extends: { anyOf: [offer(presetNames()), { type: 'array', items: offer(presetNames()) }] },
      plugins: { items: { type: ['string', 'object'] } },
      readers: { additionalProperties: idOf(plugins.filter(({ kind }) => kind === 'reader')) },
      services: {
        properties: Object.fromEntries(services),
        additionalProperties: { type: ['string', 'object'] },
      },
      options: { properties: Object.fromEntries(plugins.map(({ id }) => [id, ref(`options-${id}`)])) },
      setup: { items: stage },
      flow: { items: stage },
      finish: { items: stage },
      replace: { additionalProperties: { anyOf: [stage, list] } },
      remove: { items: stageId },
      insert: {
        items: {
          anyOf: forms(anchorFields, { before: stageId, after: stageId }),
          oneOf: [{ required: ['before'] }, { required: ['after'] }],
        },
      },
    }),
    definitions: {
      'stage-id': idOf(stages),
      stage: { anyOf: [stageId, ...forms({})] },
      ...Object.fromEntries(plugins.map((plugin) => [`options-${plugin.id}`, optionsOf(plugin)])),
    },
  };
}

/** The JSON Schema of `object`, with more said about some of its properties. */
function refined(object: z.ZodObject, more: Record<string, object>): Schema {
  const schema = z.toJSONSchema(object, { target: 'draft-7', io: 'input', unrepresentable: 'any' });
  const properties = Object.entries(schema.properties ?? {}).map(([key, own]) => [
    key,
    { ...(own as Schema), ...more[key] },
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: schema.required,
    additionalProperties: false,
  };
}

/** An object whose `options` are those of the plugin that its `use` names. */
function useOf(
  object: z.ZodObject,
  plugins: readonly Plugin[],
  use: Schema,
  more: Record<string, Schema> = {},
): Schema {
  const cases = plugins.map(({ id }) => ({
    if: { properties: { use: { const: id } }, required: ['use'] },
    then: { properties: { options: ref(`options-${id}`) } },
  }));
  return { ...refined(object, { use, ...more }), ...(cases.length > 0 && { allOf: cases }) };
}

function optionsOf(plugin: Plugin): Schema {
  const properties = Object.entries(describePlugin(plugin).options).map(([name, { unit, ...option }]) => [
    name,
    unit ? { ...option, description: `${option.description ?? ''} Unit: ${unit}.`.trim() } : option,
  ]);
  return {
    type: 'object',
    description: plugin.summary,
    properties: Object.fromEntries(properties),
    additionalProperties: false,
  };
}

function idOf(plugins: readonly Plugin[]): Schema {
  const known = plugins.map(({ id, summary }) => ({ const: id, description: summary }));
  return { anyOf: [...known, { type: 'string', minLength: 1 }] };
}

function offer(names: string[]): Schema {
  return { anyOf: [{ enum: names }, { type: 'string' }] };
}

function ref(name: string): Schema {
  return { $ref: `#/definitions/${name.replaceAll('/', '~1')}` };
}

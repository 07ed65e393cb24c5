import { STAGE_KINDS, z } from '@cellwright/kernel';
import type { StageKind } from '@cellwright/kernel';

const names = (description: string): z.ZodOptional<z.ZodArray<z.ZodString>> =>
  z.array(z.string().min(1)).optional().meta({ description });

export const options = z.object({
  command: z
    .array(z.union([z.string(), z.number()]).pipe(z.coerce.string()), {
      error: 'expected a list of words, such as [python3, step.py]',
    })
    .default([])
    .meta({ description: 'The program and its arguments. No shell sees them.' }),
  kind: z
    .enum(Object.keys(STAGE_KINDS) as StageKind[])
    .default('global-placer')
    .meta({ description: 'The kind of stage that it is, which says what it needs and what it must leave.' }),
  format: z.enum(['json', 'bookshelf', 'def']).default('json').meta({
    description: 'How the design goes out and the result comes back. DEF needs an input with LEF.',
  }),
  params: z.record(z.string(), z.unknown()).default({}).meta({
    description:
      "The program's own settings. It gets them in its request, or as {params.NAME} in the command.",
  }),
  folder: z.string().min(1).default('.').meta({
    description: "Where the program runs. By default, the config's folder.",
    path: true,
  }),
  files: z.array(z.string().min(1)).default([]).meta({
    description:
      'Files and folders that it reads, besides those that the command names. An edit runs it again.',
    path: true,
  }),
  metrics: z
    .record(
      z.string(),
      z.object({
        unit: z.string().default(''),
        better: z.enum(['lower', 'higher', 'neither']).default('neither'),
      }),
    )
    .default({})
    .meta({
      description:
        'The numbers that it reports, each with its `unit` and whether `lower` or `higher` is `better`.',
    }),
  requires: names('The facts and artifacts that it needs, if not those of its kind.'),
  provides: names('The facts and artifacts that it leaves, if not those of its kind.'),
  resolves: names('Features that the design no longer has afterwards, such as unplaced-ports.'),
  changes: z
    .array(z.enum(['design', 'netlist', 'placement', 'fixed-cells']))
    .optional()
    .meta({ description: 'What it may alter beyond the rights of its kind.' }),
});

export type Options = z.output<typeof options>;

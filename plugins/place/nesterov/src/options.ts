import { OBJECTIVE_OPTION } from '@cellwright/graph';
import { z } from '@cellwright/kernel';

export const options = z.object({
  objective: OBJECTIVE_OPTION,
  density: z.number().gt(0).max(1).default(1).meta({
    description: 'How full any part of the core may be. Lower values spread the cells, for routability.',
    unit: 'share of free area',
  }),
  tracks: z.number().gt(0).nullable().default(null).meta({
    description:
      'For a design with routing layers: cells spread further wherever their wires and pins would take more of the tracks than this.',
    unit: 'share of tracks',
  }),
  overflow: z.number().gt(0).max(1).default(0.1).meta({
    description: 'Stop once no more than this much of the cells lies above the target density.',
    unit: 'share of cell area',
  }),
  growth: z.number().gt(1).max(2).default(1.05).meta({
    description:
      'The most that the density penalty grows in a step. Nearer 1 is slower and gives shorter wires. Designs under 3,000 cells go slower.',
    unit: 'factor',
  }),
  bins: z.number().min(0.05).max(16).default(4).meta({
    description: 'How fine the density grid is at the end.',
    unit: 'bins per cell',
  }),
  start: z.enum(['centre', 'current']).default('centre').meta({
    description: 'Begin with all cells in the middle of the core, or go on from where they are.',
  }),
  hold: z.number().gt(0).max(1).default(0.3).meta({
    description:
      "In going on from a placement: the first spreading force over the wires' pull. The lower, the more the cells may rearrange.",
    unit: 'ratio',
  }),
  sketches: z.int().min(0).default(1).meta({
    description:
      'Attempts that start from placed clusters, on designs of 3,000 cells or more. The best attempt wins.',
    unit: 'count',
  }),
  clouds: z.int().min(0).default(1).meta({
    description:
      'Attempts that start with the cells themselves in the middle. There is one if there is no sketch, and otherwise none for over 100,000 cells without a fixed pin.',
    unit: 'count',
  }),
  macroEffort: z.int().min(1).default(1).meta({
    description:
      'With movable macros, whose arrangement varies from one attempt to the next: this many times the sketches, each slower by its root.',
    unit: 'factor',
  }),
  finalists: z.int().min(1).nullable().default(null).meta({
    description:
      'Only this many attempts, the best at 40% overflow, are taken to the end. With null, all are.',
    unit: 'count',
  }),
  maxIterations: z
    .int()
    .min(1)
    .default(5000)
    .meta({ description: 'The most steps to take in an attempt.', unit: 'steps' }),
});

export type Options = z.output<typeof options>;

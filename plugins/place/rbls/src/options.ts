import { binOptions } from '@cellwright/bins';
import { z } from '@cellwright/kernel';

export const USUAL_EFFORT = 30;

export const options = binOptions({ cellsPerBin: 3, binSlack: 0.2 }).extend({
  start: z
    .enum(['random', 'current'])
    .default('random')
    .meta({ description: 'Begin from random bins, or refine the placement that the cells have.' }),
  mobileShare: z
    .number()
    .gt(0)
    .max(1)
    .default(0.7)
    .meta({ description: 'The share of the cells that the first moves relax (α).', unit: 'fraction' }),
  shrink: z
    .number()
    .gt(0)
    .lt(1)
    .default(0.7)
    .meta({ description: 'The factor on the number of mobile cells after each round (β).', unit: 'factor' }),
  minMobile: z
    .int()
    .min(1)
    .default(5)
    .meta({ description: 'The search ends when fewer cells than this would be mobile.', unit: 'cells' }),
  patience: z
    .int()
    .min(1)
    .default(5)
    .meta({ description: 'Failed moves in a row that end the first round (k).', unit: 'moves' }),
  patienceGrowth: z
    .number()
    .min(1)
    .default(1.5)
    .meta({ description: 'The factor on the patience after each round (γ).', unit: 'factor' }),
  effort: z.number().gt(0).default(USUAL_EFFORT).meta({
    description:
      'A round also ends when it has relaxed each cell this often. Less than usual also lowers `starts` and all settling.',
    unit: 'times',
  }),
  minGain: z.number().min(0).max(1).default(0.002).meta({
    description:
      'A round also ends when relaxing as many cells as the design has saves less than this share of the length.',
    unit: 'fraction',
  }),
  starts: z.int().min(1).default(2).meta({
    description: 'Random starts on the coarsest of several grids; the best is kept.',
    unit: 'starts',
  }),
  settling: z.number().min(0).default(20).meta({
    description:
      "How often each cell is relaxed in the last rounds, which bring the rows' running totals to their due.",
    unit: 'times',
  }),
  uphill: z.number().min(0).default(1.5).meta({
    description: 'By how much the first of those moves may lengthen the wires, on average. The paper has 0.',
    unit: 'bin sides',
  }),
  coarsestRows: z.int().min(1).default(3).meta({
    description: "About how many rows of bins a random start has. The design's own number keeps to one grid.",
    unit: 'rows',
  }),
});
export type Options = z.output<typeof options>;

import type { MetricInfo } from '@cellwright/design';
import { z } from 'zod';

/** The options of a stage built on the model's `improveInPasses`, with that stage's defaults. */
export function passOptions(defaults: {
  passes: number;
  minGain: number;
}): z.ZodObject<{ passes: z.ZodDefault<z.ZodInt>; minGain: z.ZodDefault<z.ZodNumber> }> {
  return z.object({
    passes: z
      .int()
      .min(1)
      .default(defaults.passes)
      .meta({ description: 'The most passes over the design.', unit: 'passes' }),
    minGain: z.number().min(0).max(1).default(defaults.minGain).meta({
      description: 'Stop after a pass that saves no more than this share of the wirelength.',
      unit: 'fraction',
    }),
  });
}

/** The metrics that `improveInPasses` returns. */
export const PASS_METRICS: Readonly<Record<string, MetricInfo>> = {
  passes: { unit: 'passes', better: 'neither', description: 'Passes over the design.' },
  moves: { unit: 'moves', better: 'neither', description: 'Times that a cell was moved or mirrored.' },
};

/** The `density` option of a placer that divides the core among the cells. */
export function packingDensity(usual: number): z.ZodDefault<z.ZodNumber> {
  return z.number().gt(0).max(1).default(usual).meta({
    description: 'Only as much of the middle of the core is used as the cells fill to this density.',
    unit: 'fraction',
  });
}

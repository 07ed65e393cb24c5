import { z } from '@cellwright/kernel';

const sites = z.int().min(0).max(100);

export const options = z.object({
  padding: sites
    .default(0)
    .meta({ description: 'Room kept empty on each side of every movable standard cell.', unit: 'sites' }),
  masterPadding: z.record(z.string(), sites).default({}).meta({
    description: 'The padding of particular masters, by name or by a pattern with *. The last match counts.',
    unit: 'sites',
  }),
  macroHalo: z.number().min(0).max(10_000).default(0).meta({
    description: 'Room kept free of standard cells round every block macro that has no HALO of its own.',
    unit: 'microns',
  }),
  forbidOneSiteGaps: z.boolean().default(false).meta({
    description: 'Leave no gap of exactly one site beside a cell, for libraries with no filler that narrow.',
  }),
  strict: z.boolean().default(true).meta({
    description:
      'Refuse a DEF that names a master, site or pin that is not defined. If false, warn and pass such items through untouched.',
  }),
});

export type Options = z.output<typeof options>;

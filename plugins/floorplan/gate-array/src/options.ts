import { RULE_OPTIONS } from '@cellwright/channels';
import { z } from '@cellwright/kernel';

export const OPTIONS = z.object({
  rows: z.int().min(1).max(2000).optional().meta({
    description: 'The rows of the base array. By default, as many as make it square.',
    unit: 'rows',
  }),
  slots: z.int().min(1).max(20_000).optional().meta({
    description: 'The basic cells in a row. By default, as many as give the utilisation.',
    unit: 'slots',
  }),
  utilisation: z.number().min(0.05).max(1).default(0.6).meta({
    description: 'How full an array is made whose rows or slots are not given.',
    unit: 'share of the slots',
  }),
  slotWidth: z.number().positive().max(1e9).optional().meta({
    description:
      'The width of a basic cell: a whole number of columns, by default one. A wider cell takes several.',
    unit: 'reported units',
  }),
  tracks: z.int().min(1).max(1000).optional().meta({
    description: 'The tracks of every channel. By default, as many as the fullest turns out to need.',
    unit: 'tracks',
  }),
  feedthroughs: z.int().min(0).max(1000).optional().meta({
    description: 'How many nets may cross an unused slot. By default, one a column.',
    unit: 'nets',
  }),
  pads: z.int().min(1).max(100_000).optional().meta({
    description:
      'The evenly spaced places for pads on each side. By default pads may be anywhere on their side.',
    unit: 'pads',
  }),
  spread: z.number().min(0).max(0.95).default(0.7).meta({
    description:
      'How many of the spare slots are kept empty beside the cells, by their pins, to even out the wiring.',
    unit: 'share of the spare slots',
  }),
  ...RULE_OPTIONS.shape,
});
export type Options = z.output<typeof OPTIONS>;

import { definePlugin, z } from '@cellwright/kernel';
import { CellKind, cellRect, centreOf, checkMetal, rowHeight, ROUTES } from '@cellwright/model';
import type { Point } from '@cellwright/model';
import { OWN_PADDING, padded, withPadding } from './inflate.js';

export const relieve = definePlugin({
  id: 'congestion/relieve',
  kind: 'editor',
  summary:
    'Pads the cells round the violations that a detailed router left, so that the next placer spreads them.',
  requires: ['rows', ROUTES],
  provides: [OWN_PADDING],
  // No cell moves, but with more padding the placement is no longer legal.
  changes: ['design', 'placement'],
  options: z.object({
    gain: z.number().positive().default(0.15).meta({
      description:
        'How much a cell grows with one violation near it. It rises with the logarithm of their number.',
      unit: 'share of its width',
    }),
    reach: z
      .number()
      .positive()
      .default(5)
      .meta({ description: 'How far around a cell violations count.', unit: 'row heights' }),
    maxUtilisation: z.number().gt(0).max(1).default(0.92).meta({
      description: 'Cells do not grow beyond filling the rows this far.',
      unit: 'share of free area',
    }),
  }),
  metrics: {
    inflation: { unit: 'share of cell area', better: 'neither', description: 'Padding added so far.' },
  },
  async run({ design, state, options, proceed }) {
    await proceed();
    const { cells } = design;
    const { placement } = state;
    // Each violation counts in the nine squares round its own.
    const side = (options.reach * rowHeight(design)) / 1.5;
    const square = ({ x, y }: Point, right = 0, up = 0): string =>
      `${Math.floor(x / side) + right} ${Math.floor(y / side) + up}`;
    const near = new Map<string, number>();
    for (const fault of checkMetal({ design, placement }, ROUTES.of(state)).faults.filter(
      ({ kind }) => kind !== 'antenna',
    ))
      for (const key of [-1, 0, 1].flatMap((right) =>
        [-1, 0, 1].map((up) => square(centreOf(fault), right, up)),
      ))
        near.set(key, (near.get(key) ?? 0) + 1);
    const growth = cells.width.map((_, cell) => {
      if (cells.fixed[cell] || cells.kind[cell] !== CellKind.Standard) return 0;
      const count = near.get(square(centreOf(cellRect(design, placement, cell)))) ?? 0;
      return Math.min(1, options.gain * Math.log2(1 + count));
    });
    const own = OWN_PADDING.of(state) ?? cells.padding;
    const { padding, inflation } = padded(
      design,
      placement,
      { own, growth },
      { ...options, budget: Infinity },
    );
    return {
      design: withPadding(design, padding),
      artifacts: OWN_PADDING.holding(own),
      metrics: { inflation },
    };
  },
});

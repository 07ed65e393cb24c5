import { BEYOND_CHANNELS, LOCKED_CELLS, routingRules } from '@cellwright/channels';
import { definePlugin } from '@cellwright/kernel';
import { CellKind, copyPlacement, LAYOUT_STYLE } from '@cellwright/model';
import type { GateArrayStyle } from '@cellwright/model';
import { baseArray, spreadingPadding } from './base-array.js';
import { OPTIONS } from './options.js';
import { placeRing } from './ring.js';

export default definePlugin({
  id: 'gate-array',
  kind: 'floorplanner',
  summary:
    'Chooses the gate-array style: replaces the rows with a base array, and seats the pads on its four sides.',
  reference: 'B. I. Kang and J. W. Chong, The Design of Gate Array Layout System: HAN-LACAD-G (1990).',
  requires: ['rows'],
  provides: ['rows', LAYOUT_STYLE],
  changes: ['design', 'fixed-cells'],
  // It replaces the rows that they are locked in.
  unsupported: [...(BEYOND_CHANNELS ?? []), LOCKED_CELLS],
  options: OPTIONS,
  metrics: {
    'array.rows': { unit: 'rows', better: 'neither' },
    'array.slots': { unit: 'slots a row', better: 'neither' },
    'array.utilisation': { unit: 'share of the slots', better: 'neither' },
  },

  async run({ design: input, state, options, proceed }) {
    await proceed();
    const rules = routingRules(input, options);
    const array = baseArray(input, rules, options);
    const { rows, slotsTaken } = array;
    const placement = copyPlacement(state.placement);
    const die = placeRing({ design: input, placement }, array, rules, options.pads);

    // Cells that the input fixed on its own rows have no place on these.
    const fixed = input.cells.fixed.map((fixity, cell) =>
      input.cells.kind[cell] === CellKind.Standard ? 0 : fixity,
    );
    const cells = { ...input.cells, fixed, padding: spreadingPadding(input, array, options.spread) };
    const feedthroughs = options.feedthroughs ?? Math.round(rows[0].siteWidth / rules.columnPitch);
    const style: GateArrayStyle = { kind: 'gate-array', ...rules, tracks: options.tracks, feedthroughs };
    return {
      design: { ...input, cells, rows, die, blockages: [] },
      placement,
      artifacts: { [LAYOUT_STYLE]: style },
      metrics: {
        'array.rows': rows.length,
        'array.slots': rows[0].sites,
        'array.utilisation': slotsTaken / (rows.length * rows[0].sites),
      },
    };
  },
});

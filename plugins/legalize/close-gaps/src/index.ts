import { definePlugin } from '@cellwright/kernel';
import {
  checkGaps,
  copyPlacement,
  describeViolations,
  displacement,
  LEGALIZER_METRICS,
  RowLayout,
} from '@cellwright/model';
import { lanesOf } from './lanes.js';
import { spaceOut } from './spacing.js';
import { shiftTallCells } from './tall-cells.js';
import { tradeUntilFeasible } from './trades.js';

export default definePlugin({
  id: 'close-gaps',
  kind: 'legalizer',
  summary: 'Moves cells of a legal placement as little as it can so that no gap of one site is left.',
  requires: ['rows', 'legal-placement'],
  metrics: {
    ...LEGALIZER_METRICS,
    gaps: { unit: 'count', better: 'lower', description: 'The gaps that it found.' },
  },
  async run({ design: given, state, proceed }) {
    await proceed();
    const design = { ...given, rules: { ...given.rules, forbidOneSiteGaps: true } };
    const gaps = checkGaps(design, state.placement)[0]?.count ?? 0;
    const placement = copyPlacement(state.placement);
    let solved = true;
    if (gaps > 0) {
      const layout = new RowLayout(design, placement);
      const blocks = shiftTallCells(layout, placement);
      const lanes = lanesOf(layout, placement, blocks);
      solved = await tradeUntilFeasible(design, placement, lanes, proceed);
      if (solved) for (const lane of lanes) spaceOut(design, placement, lane);
    }

    const result = solved ? placement : state.placement;
    const { total, mean, max } = displacement(design, state.placement, result);
    const left = checkGaps(design, result);
    return {
      placement: result,
      metrics: { gaps, 'displacement.total': total, 'displacement.mean': mean, 'displacement.max': max },
      failure:
        left.length === 0
          ? undefined
          : {
              code: 'one-site-gaps',
              message: `No way was found to close every gap: ${describeViolations(left)}.`,
              remedy: 'Give the design more room, or allow gaps of one site.',
            },
    };
  },
});

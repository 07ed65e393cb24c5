import { definePlugin, z } from '@cellwright/kernel';
import { hpwl, legalize, LEGALIZER_METRICS } from '@cellwright/model';
import type { RowFiller, RowProblem } from '@cellwright/model';

const options = z.object({
  pull: z.number().min(0).default(0.5).meta({
    description: 'How far left a cell slides to close the gap to the cell before it.',
    unit: 'row heights',
  }),
  reach: z.number().min(1).default(8).meta({
    description: 'How far a cell looks for a row with room before other cells have to make way.',
    unit: 'row heights',
  }),
});

/** Each cell drops against the right-hand edge of what a row already holds, in the row where it moves least. */
function tetris(problem: RowProblem, pull: number): RowFiller {
  const { segments, site } = problem;
  const frontier = new Int32Array(segments.length);
  const appended: number[] = [];

  const landing = (item: number, segment: number): number => {
    const { sites, row } = segments[segment];
    const wanted = Math.min(
      Math.round(problem.wantedSite(item, segment)),
      sites - problem.sites(item, segment),
    );
    const gap = (wanted - frontier[segment]) * row.siteWidth;
    return gap <= pull * problem.rowHeight ? frontier[segment] : wanted;
  };

  return {
    cost(item, segment) {
      const { y0, row } = segments[segment];
      const dx = (landing(item, segment) - problem.wantedSite(item, segment)) * row.siteWidth;
      const dy = y0 - problem.y[item];
      return dx * dx + dy * dy;
    },
    append(item, segment) {
      site[item] = landing(item, segment);
      frontier[segment] = site[item] + problem.sites(item, segment);
      appended.push(item);
    },
    // Cells that landed beyond the end of a segment push the others back into the gaps that they left.
    finish() {
      const end = Int32Array.from(segments, ({ sites }) => sites);
      for (const item of appended.reverse()) {
        const segment = problem.segment[item];
        end[segment] = site[item] = Math.min(site[item], end[segment] - problem.sites(item, segment));
      }
    },
  };
}

export default definePlugin({
  id: 'tetris',
  kind: 'legalizer',
  summary: 'Legalizes greedily from left to right, each cell to the nearest free sites.',
  reference:
    'D. Hill, "Method and System for High Speed Detailed Placement of Cells within an Integrated Circuit Design", US patent 6,370,673, 2002',
  options,
  metrics: LEGALIZER_METRICS,
  async run({ design, state, options: { pull, reach }, emit, proceed }) {
    const filler = (problem: RowProblem): RowFiller => tetris(problem, pull);
    const result = await legalize(design, state.placement, { filler, reach, proceed });
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(design, result.placement) } });
    return result;
  },
});

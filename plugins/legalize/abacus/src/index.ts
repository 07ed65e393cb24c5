import { definePlugin, z } from '@cellwright/kernel';
import { hpwl, legalize, LEGALIZER_METRICS, netHpwl, netLimitsOf, RowClusters } from '@cellwright/model';
import type { RowFiller, RowProblem } from '@cellwright/model';

const options = z.object({
  weight: z
    .enum(['pins', 'equal', 'area'])
    .default('pins')
    .meta({ description: "What a cell's squared displacement is multiplied by." }),
  reach: z.number().min(1).default(8).meta({
    description: 'How far a cell looks for a row with room before other cells have to make way.',
    unit: 'row heights',
  }),
});
type Weighting = z.output<typeof options>['weight'];

/** The factor on the weight of a cell whose net has reached its limit, so that its neighbours give way to it. */
const TIGHT = 8;

/** Each cell is tried at the end of the rows near it, and stays where all cells together move least. */
function abacus(problem: RowProblem, weighting: Weighting, isTight: (cell: number) => boolean): RowFiller {
  const weight = weightsOf(problem, weighting).map((usual, item) =>
    isTight(problem.cells[item]) ? TIGHT * usual : usual,
  );
  const rows = new RowClusters(problem, weight);
  return {
    cost(item, segment) {
      const dy = problem.segments[segment].y0 - problem.y[item];
      return dy * dy + rows.trial(item, segment) / weight[item];
    },
    append: (item, segment) => rows.append(item, segment),
    finish: () => rows.finish(),
  };
}

function weightsOf({ design, cells, width }: RowProblem, weighting: Weighting): Float64Array {
  const { pinStart } = design.cells;
  if (weighting === 'area') return width;
  const pins = (cell: number): number => Math.max(1, pinStart[cell + 1] - pinStart[cell]);
  return width.map((_, item) => (weighting === 'pins' ? pins(cells[item]) : 1));
}

export default definePlugin({
  id: 'abacus',
  kind: 'legalizer',
  summary: 'Legalizes with least squared displacement, shifting clusters of cells along their rows.',
  reference:
    'P. Spindler, U. Schlichtmann and F. M. Johannes, "Abacus: Fast Legalization of Standard Cell Circuits with Minimal Movement", ISPD 2008',
  options,
  metrics: LEGALIZER_METRICS,
  async run({ design, state, options: { weight, reach }, emit, proceed }) {
    const { nets, pins } = design;
    const tight = new Set<number>();
    netLimitsOf(design, state.artifacts)?.forEach((limit, net) => {
      if (netHpwl(design, state.placement, net) < limit) return;
      for (const cell of pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1])) tight.add(cell);
    });
    const filler = (problem: RowProblem): RowFiller => abacus(problem, weight, (cell) => tight.has(cell));
    const result = await legalize(design, state.placement, { filler, reach, proceed });
    emit({ type: 'progress', fraction: 1, values: { hpwl: hpwl(design, result.placement) } });
    return result;
  },
});

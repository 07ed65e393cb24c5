import { PinAxis, TreeUnfolder } from '@cellwright/graph';
import type { Plot, SplitRule } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import { coreRect, freshPlacement, Lanes, movableCells } from '@cellwright/model';

export default definePlugin({
  id: 'cluster-2d',
  kind: 'global-placer',
  summary:
    'Groups cells into clusters that each fill a piece of a row, and places their tree from the top down.',
  reference: 'Kozawa and others, VLSI 配置手法の評価 (An Evaluation of VLSI Placement Methods), section 4.3.',
  unsupported: ['movable-macros', 'mixed-row-heights', 'fences'],
  options: z.object({
    clusterSize: z.number().min(1).default(4).meta({
      description:
        'The mean size of a basic cluster, before their number is rounded to a multiple of the rows.',
      unit: 'cells',
    }),
    aspect: z.number().positive().default(2).meta({
      description:
        'A cluster is split side by side until it is this much taller than wide. Higher favours short trunks.',
      unit: 'height over width',
    }),
  }),
  metrics: { clusters: { unit: 'clusters', better: 'neither', description: 'Basic clusters.' } },
  async run(context) {
    const { design, options } = context;
    const placement = freshPlacement(design, context.state.placement);
    const cells = movableCells(design);
    if (cells.length === 0) return { placement, metrics: { clusters: 0 } };
    const lanes = new Lanes(design, placement);
    const core = coreRect(design);
    const [x, y] = [new PinAxis(design, placement, 'x'), new PinAxis(design, placement, 'y')];

    // Step 1. The basic clusters are what there is when merging has left a whole number of them for each row.
    const unfolder = new TreeUnfolder(design, cells, { x, y });
    const columns = Math.max(1, Math.round(cells.length / lanes.count / options.clusterSize));
    const firstAboveBasic = 2 * cells.length - columns * lanes.count;

    // Step 2. Take the tree above them apart, sharing out the core by size.
    const byShape: SplitRule = ({ node, x0, y0, x1, y1 }) =>
      node < firstAboveBasic ? undefined : (x1 - x0) * options.aspect >= y1 - y0 ? 'x' : 'y';
    const basic = await unfolder.unfold([{ node: 2 * cells.length - 2, ...core }], byShape, context);
    const strips = intoColumns(basic, columns, unfolder.tree.weight);

    // Step 3. Place each one's cells on a line across its column.
    const width = (core.x1 - core.x0) / columns;
    const slots = strips.flatMap((plots, column) =>
      plots.map((plot) => ({ ...plot, x0: core.x0 + column * width, x1: core.x0 + (column + 1) * width })),
    );
    await unfolder.unfold(slots, () => 'x', context);
    const sequence = slots.flatMap(({ node }) => [...unfolder.cellsOf(node)]);
    lanes.deal(sequence, columns).forEach((pieces, lane) => lanes.spread(lane, lanes.sort(pieces.flat())));
    return { placement, metrics: { clusters: basic.length } };
  },
});

/** Columns of equal weight, in the order in which `Lanes.deal` fills them: up the first, down the second. */
function intoColumns(plots: readonly Plot[], columns: number, weight: Float64Array): Plot[][] {
  const strips = Array.from({ length: columns }, (): Plot[] => []);
  const total = plots.reduce((sum, { node }) => sum + weight[node], 0) || 1;
  let before = 0;
  for (const plot of plots.toSorted((a, b) => a.x0 + a.x1 - b.x0 - b.x1)) {
    const share = (before + weight[plot.node] / 2) / total;
    strips[Math.min(columns - 1, Math.floor(share * columns))].push(plot);
    before += weight[plot.node];
  }
  return strips.map((strip, column) =>
    strip.sort((a, b) => (a.y0 + a.y1 - b.y0 - b.y1) * (column % 2 ? -1 : 1)),
  );
}

import { blankLine, TreeUnfolder } from '@cellwright/graph';
import { definePlugin } from '@cellwright/kernel';
import { CELL_ORDER, movableCells, sortByCentre } from '@cellwright/model';

export default definePlugin({
  id: 'linear-clustering',
  kind: 'global-placer',
  summary: 'Orders all cells on a line: clusters them into a tree, and unfolds it from the top.',
  reference: 'Schuler and Ulrich, Clustering and Linear Placement, DAC 1972.',
  requires: [],
  provides: [CELL_ORDER],
  async run(context) {
    const { design } = context;
    const cells = movableCells(design);
    const line = blankLine(design);
    const unfolder = new TreeUnfolder(design, cells, { x: line });
    const length = cells.reduce((sum, cell) => sum + line.size[cell], 0);
    const root = { node: 2 * cells.length - 2, x0: 0, y0: 0, x1: length, y1: 0 };
    if (cells.length > 0) await unfolder.unfold([root], () => 'x', context);
    return {
      artifacts: { [CELL_ORDER]: Int32Array.from(sortByCentre([...cells], line.corner, line.size)) },
      metrics: { line: line.totalSpan() / design.units.scale },
    };
  },
  metrics: { line: { unit: 'length', better: 'lower', description: 'The trunk length along the line.' } },
});

import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import {
  CellKind,
  cellsWhere,
  freeSegments,
  isPlaced,
  keepOutRect,
  lockCells,
  PROCESS,
  rowRect,
} from '@cellwright/model';

export default definePlugin({
  id: 'cut-rows',
  kind: 'floorplanner',
  summary: 'Locks the macros, and takes the rows away from under and round them.',
  reference: 'As the cut_rows command of OpenROAD.',
  options: z.object({
    halo: z.number().min(0).max(10_000).optional().meta({
      description:
        "The room round a macro that has no rows, beyond its own halo. By default the process's, or none.",
      unit: 'microns',
    }),
    shortest: z.int().min(1).default(24).meta({
      description: 'A piece of a row that is shorter goes too: it would hold little but end caps.',
      unit: 'sites',
    }),
  }),
  requires: ['rows'],
  resolves: ['movable-macros'],
  changes: ['design'],
  metrics: {
    rows: { unit: 'count', better: 'neither', description: 'The rows and pieces of rows that are left.' },
  },
  async run({ design, state, options, proceed }) {
    await proceed();
    const { cells } = design;
    const macros = cellsWhere(
      design,
      (cell) => cells.kind[cell] === CellKind.Macro && cells.solid[cell] === 1,
    );
    const unplaced = macros.find((macro) => !isPlaced(state.placement, macro));
    if (unplaced !== undefined) {
      throw new CellwrightError({
        code: 'unplaced-macro',
        message: `Rows cannot be cut round the macro "${cells.names[unplaced]}", which has no position.`,
        remedy: 'Fix it in the DEF, or run a placer and macro-legalizer first.',
      });
    }
    if (macros.length === 0) return { metrics: { rows: design.rows.length } };

    const halo = (options.halo ?? PROCESS.of(state)?.macroHalo ?? 0) * design.units.scale;
    const cleared = Array.from(macros, (macro) => {
      const { x0, y0, x1, y1 } = keepOutRect(design, state.placement, macro);
      return { x0: x0 - halo, y0: y0 - halo, x1: x1 + halo, y1: y1 + halo };
    });
    const rows = freeSegments({ ...design, regions: [] }, cleared)
      .filter(
        ({ row, x0, x1, sites }) => sites >= options.shortest || (x0 === row.x && x1 === rowRect(row).x1),
      )
      .map(({ row, x0, sites }) => ({ ...row, x: x0, sites }));
    const rules = { ...design.rules, macrosOnRows: false };
    return { design: { ...lockCells(design, macros), rows, rules }, metrics: { rows: rows.length } };
  },
});

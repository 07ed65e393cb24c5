import { definePlugin } from '@cellwright/kernel';
import { cellsWhere, FILLED_ROWS, isGapFiller, NetlistEditor, REMOVED_FILLERS } from '@cellwright/model';

export default definePlugin({
  id: 'remove-fillers',
  kind: 'editor',
  summary: 'Takes the fillers and decaps out of the rows, so that cells can move again.',
  reference: 'As the remove_fillers command of OpenROAD.',
  provides: [REMOVED_FILLERS],
  defines: [FILLED_ROWS],
  resolves: [FILLED_ROWS],
  changes: ['netlist'],
  metrics: { removed: { unit: 'count', better: 'neither' } },
  async run({ design, state, proceed }) {
    await proceed();
    const { cells, library } = design;
    const fillers = cellsWhere(design, (cell) => isGapFiller(design, cell));
    const editor = new NetlistEditor(design, state.placement);
    for (const cell of fillers) editor.removeCell(cell);
    const masters = new Set(Array.from(fillers, (cell) => library.masters[cells.master[cell]].name));
    return {
      ...editor.commit(),
      artifacts: REMOVED_FILLERS.holding([...masters]),
      metrics: { removed: fillers.length },
    };
  },
});

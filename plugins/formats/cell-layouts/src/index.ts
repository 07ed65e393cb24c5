import { CellwrightError, definePlugin } from '@cellwright/kernel';
import { CELL_LAYOUTS } from '@cellwright/model';
import { readBinary } from '@cellwright/text';
import { readStructures } from './structures.js';

export default definePlugin({
  id: 'cell-layouts',
  kind: 'reader',
  summary:
    'Reads the real layouts of cells and macros from GDSII, which the gdsii writer merges into layout.gds.',
  reference: 'Calma, GDSII Stream Format, release 6.0',
  extensions: ['.gds'],
  provides: [CELL_LAYOUTS],
  async read({ design, paths, proceed }) {
    if (design.library.masters.length === 0) {
      throw new CellwrightError({
        code: 'missing-library',
        file: paths[0],
        message: 'A GDSII file gives the layouts of cells, and no other input says which cells there are.',
        remedy: 'Name the LEF files and the design too.',
      });
    }
    const structures = [];
    for (const path of paths) {
      structures.push(readStructures(path, await readBinary(path)));
      await proceed();
    }
    return { artifacts: CELL_LAYOUTS.holding(structures.flat()) };
  },
});

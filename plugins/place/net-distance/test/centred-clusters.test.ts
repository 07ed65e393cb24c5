import { Random } from '@cellwright/kernel';
import { CellCentres } from '@cellwright/model';
import { meshDesign } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { centredClusters } from '../src/centred-clusters.js';

test('a mesh falls into equal, compact clusters', () => {
  const { design, placement } = meshDesign(12, 12);
  const centres = new CellCentres(design, placement);
  const clusters = centredClusters(centres, Int32Array.from(design.cells.width.keys()), 4, new Random(1));
  expect(clusters.map(({ length }) => length)).toEqual([36, 36, 36, 36]);
  const clusterOf = (cell: number) => clusters.findIndex((cells) => cells.includes(cell));
  const cut = design.nets.names.filter(
    (_, net) => clusterOf(design.pins.cell[2 * net]) !== clusterOf(design.pins.cell[2 * net + 1]),
  );
  // Quadrants cut 24 nets, and four random sets 198.
  expect(cut.length).toBeLessThanOrEqual(48);
});

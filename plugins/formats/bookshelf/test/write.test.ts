import { join } from 'node:path';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, connections, edited, EDITS } from '../../../../test/support/netlists.js';
import { writeDesign } from '../src/write.js';
import { FILES, fixture, folderWith, open } from './fixture.js';

testPlugin(writeDesign);

const read = await open(fixture());

test('any edits are read back', async () => {
  const holds = fc.asyncProperty(EDITS, async (edits) => {
    const after = edited(read, edits);
    const { files } = await runPlugin(writeDesign, after);
    expect(files.map(({ name }) => name.split('.')[1]).sort()).toEqual([
      'aux',
      'nets',
      'nodes',
      'pl',
      'scl',
      'wts',
    ]);
    const folder = folderWith(Object.fromEntries(files.map(({ name, content }) => [name, content])));
    const back = await open(join(folder, 'layout.aux'));
    expect(connections(back.design)).toEqual(connections(after.design));
    expect(cellsOf(back)).toEqual(cellsOf(after));
    const rest = ({ cells, nets, pins, rows }) => [
      cells.fixed,
      cells.solid,
      nets.weight,
      pins.dx,
      pins.dy,
      rows,
    ];
    expect(rest(back.design)).toEqual(rest(after.design));
  });
  await fc.assert(holds, { seed: 1, numRuns: 40 });
});

test('it says what the format has no place for', async () => {
  const blockages = [{ kind: 'hard' as const, x0: 0, y0: 0, x1: 1, y1: 1 }];
  const { history } = await runPlugin(writeDesign, { ...read, design: { ...read.design, blockages } });
  expect(history[0].warnings).toEqual([expect.stringContaining('no place for blockages')]);
});

test.each(['1.79769e+308', '-3.40282e38'])('%s in a .pl file is no position', async (huge) => {
  const { design, placement } = await open(fixture({ pl: FILES.pl.replace('12 0', `${huge} ${huge}`) }));
  expect(design.cells.names.filter((_, cell) => Number.isNaN(placement.x[cell]))).toHaveLength(1);
});

import linearClustering from '@cellwright/plugin-linear-clustering';
import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { before: [linearClustering] });

/** The cells of each row, from the bottom, when twelve in index order are folded. */
async function fold(strips: number) {
  const artifacts = { 'cell-order': Int32Array.from({ length: 12 }, (_, cell) => cell) };
  const { state } = await runPlugin(plugin, { ...meshDesign(4, 3), artifacts }, { options: { strips } });
  const rows: number[][] = [[], [], []];
  state.placement.x.forEach((x, cell) => (rows[state.placement.y[cell]][x] = cell));
  return rows.map((row) => row.join(' '));
}

test('the simple zigzag turns at the ends of the rows', async () => {
  expect(await fold(1)).toEqual(['0 1 2 3', '7 6 5 4', '8 9 10 11']);
});

test('the multiple zigzag climbs one strip and comes down the next', async () => {
  expect(await fold(2)).toEqual(['0 1 10 11', '3 2 9 8', '4 5 6 7']);
});

import { CellKind, cellsWhere, layoutStyleOf, sitesTaken } from '@cellwright/model';
import { channelSample, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const input = channelSample({ ports: 3 });

testPlugin(plugin, { designs: [input] });

test('makes the array that the options describe, with its pads on evenly spaced places', async () => {
  const options = { rows: 5, slots: 20, slotWidth: 20, tracks: 6, feedthroughs: 1, pads: 4 };
  const { design, state } = await runPlugin(plugin, input, { options });
  expect(design.rows.map(({ y, sites, siteWidth }) => [y, sites, siteWidth])).toEqual(
    [0, 120, 240, 360, 480].map((y) => [y, 20, 20]),
  );
  expect(layoutStyleOf(state.artifacts)).toMatchObject({ kind: 'gate-array', tracks: 6, feedthroughs: 1 });
  const top = [...cellsWhere(design, (cell) => state.placement.y[cell] === design.die.y1)].map(
    (cell) => state.placement.x[cell],
  );
  expect(new Set(top).size).toBe(3);
  for (const x of top) expect([50, 150, 250, 350]).toContain(x);
});

test('padding spreads the cells, and leaves them room', async () => {
  const taken = async (spread: number) => {
    const { design } = await runPlugin(plugin, input, { options: { rows: 4, slots: 60, spread } });
    const cells = cellsWhere(design, (cell) => design.cells.kind[cell] === CellKind.Standard);
    return cells.reduce((sum, cell) => sum + sitesTaken(design, cell, 10), 0) / 240;
  };
  expect(await taken(0)).toBeLessThan(0.5);
  expect(await taken(0.9)).toSatisfy((share) => share > 0.75 && share < 0.95);
});

test.each([
  ['array-too-small', { rows: 2, slots: 10 }],
  ['slot-off-grid', { slotWidth: 25 }],
  ['too-many-pads', { pads: 2 }],
])('refuses with %s', async (code, options) => {
  await expect(runPlugin(plugin, input, { options })).rejects.toMatchObject({ code });
});

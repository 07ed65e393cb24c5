import { cellRect, checkPlacement, rowRect } from '@cellwright/model';
import type { Layout } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demoFloor, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const floor = await demoFloor(150, 20);

function boxesOf({ design, placement }: Layout, master: string) {
  return [...design.cells.names.keys()]
    .filter((cell) => design.library.masters[design.cells.master[cell]].name === master)
    .map((cell) => cellRect(design, placement, cell));
}

testPlugin(plugin, { designs: [floor] });

test('every site has a tap within the distance, and no two cells overlap', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 3, max: 292 }),
      fc.integer({ min: 1, max: 40 }),
      fc.constantFrom('FILL1', 'TAP', ''),
      async (sites, distance, endCap) => {
        const rows = floor.design.rows.map((row) => ({ ...row, sites }));
        const tapped = await through({ ...floor, design: { ...floor.design, rows } }, [
          plugin,
          { distance, endCap },
        ]);
        const taps = boxesOf(tapped, 'TAP').filter(({ y0 }) => y0 === rows[0].y);
        for (let x = rows[0].x; x <= rowRect(rows[0]).x1; x += 500)
          expect(Math.min(...taps.map(({ x0, x1 }) => Math.max(x0 - x, x - x1)))).toBeLessThanOrEqual(
            1000 * distance,
          );
        const all = [...boxesOf(tapped, 'TAP'), ...boxesOf(tapped, 'FILL1')];
        expect(new Set(all.map(({ x0, y0 }) => `${x0} ${y0}`)).size).toBe(all.length);
      },
    ),
    { seed: 1, numRuns: 40 },
  ));

test('both ends of each row are capped, and a second pass adds nothing', async () => {
  const once = await through(floor, plugin);
  expect(boxesOf(once, 'FILL1').map(({ x0 }) => x0)).toEqual([2000, 147_500, 2000, 147_500]);
  expect(checkPlacement(once.design, once.placement).map(({ kind }) => kind)).toEqual(['unplaced']);
  expect((await through(once, plugin)).design).toBe(once.design);
});

test('an unknown cell gets a suggestion', async () => {
  await expect(through(floor, [plugin, { tap: 'TAPP' }])).rejects.toMatchObject({
    remedy: expect.stringContaining('TAP'),
  });
});

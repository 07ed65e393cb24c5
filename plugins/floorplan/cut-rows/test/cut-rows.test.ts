import { overlaps, rowRect } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { demoFloor, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const floor = await demoFloor(100, 60, [[10, 20]]);

testPlugin(plugin, { designs: [floor] });

test("rows keep the process's halo from a macro, and slivers go", async () => {
  const { design } = await through(floor, plugin);
  expect(
    design.rows.some((row) => overlaps(rowRect(row), { x0: 8000, y0: 18_000, x1: 32_000, y1: 42_000 })),
  ).toBe(false);
  expect(design.rows.map(({ x }) => x / 1000)).toEqual([2, 2, 32, 32, 32, 32, 32, 32, 2, 2]);
  const kept = await through(floor, [plugin, { shortest: 1, halo: 0 }]);
  expect(kept.design.rows).toHaveLength(14);
});

test('a macro without a position is named', async () => {
  const placement = { ...floor.placement, x: floor.placement.x.map(() => NaN) };
  await expect(through({ ...floor, placement }, plugin)).rejects.toThrow(/"ram0", which has no position/);
});

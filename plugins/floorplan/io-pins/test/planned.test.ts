import { checkMetal } from '@cellwright/model';
import type { Layout } from '@cellwright/model';
import core from '@cellwright/plugin-core';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const floor = await through(await readDemo(), [core, { die: [0, 0, 70, 60] }]);

function placeOf({ design, placement }: Layout, name: string) {
  const cell = design.cells.names.indexOf(name);
  return { x: placement.x[cell], y: placement.y[cell], layer: design.ports?.get(cell)?.shapes[0].layer };
}

test('ports go to their places, sides and orders, and stay there when the rest are matched again', async () => {
  const options = {
    places: { clk: { x: 0, y: 20 }, a0: { x: 30, y: 30, layer: 'm4', size: [2, 2] } },
    order: { top: ['b2', 'p*'] },
  };
  const placed = await through(floor, [plugin, options], plugin);
  expect(placeOf(placed, 'clk')).toEqual({ x: 500, y: 20_000, layer: 'm3' });
  expect(placeOf(placed, 'a0')).toEqual({ x: 30_000, y: 30_000, layer: 'm4' });
  const top = ['b2', 'p0', 'p1', 'p2', 'p3', 'p4', 'p5'].map((name) => placeOf(placed, name));
  expect(top.map(({ y }) => y)).toEqual(top.map(() => 59_500));
  expect(top).toEqual(top.toSorted((a, b) => a.x - b.x));
  expect(placeOf(placed, 'a1').x).not.toBeNaN();
  expect(checkMetal(placed).faults.filter(({ kind }) => kind !== 'open')).toEqual([]);
});

test.each([
  [{ order: { left: ['clock'] } }, /"clock", which matches no port/],
  [{ places: { clk: { x: 71, y: 5 } } }, /outside the die/],
  [{ places: { clk: { x: 0, y: 5 }, a0: { x: 0, y: 5.3 } } }, /too near "clk"/],
])('refuses %j', async (options, message) => {
  await expect(through(floor, [plugin, options])).rejects.toThrow(message);
});

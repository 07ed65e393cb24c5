import { checkMetal, ROUTES, WiringBuilder } from '@cellwright/model';
import type { Layout } from '@cellwright/model';
import core from '@cellwright/plugin-core';
import { testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const floor = await through(await readDemo(), core);
const loops = new WiringBuilder();
// Two square loops on m2, round holes of 0.09 and 0.64 square microns. The made-up process asks for 0.2.
for (const [at, side] of [
  [1000, 500],
  [5000, 1000],
])
  for (const offset of [at, at + side]) {
    loops.addSegment({ net: 0, layer: 2, width: 200, x0: at, y0: offset, x1: at + side, y1: offset });
    loops.addSegment({ net: 0, layer: 2, width: 200, x0: offset, y0: at, x1: offset, y1: at + side });
  }
const looped = { ...floor, artifacts: { ...floor.artifacts, ...ROUTES.holding(loops.build()) } };
const faults = (layout: Layout) =>
  checkMetal(layout, ROUTES.of(layout)).faults.filter(({ kind }) => kind !== 'open');

testPlugin(plugin, { designs: [looped] });

test("a hole below the process's least area is filled, and a larger one is left", async () => {
  expect(faults(looped)).toMatchObject([{ kind: 'hole', x0: 1100, y1: 1400 }]);
  const closed = await through(looped, plugin);
  expect(faults(closed)).toEqual([]);
  expect(ROUTES.of(closed)?.patches.count).toBe(1);
});

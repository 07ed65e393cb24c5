import { cellRect, checkPlacement, rectArea, ROUTES, rowRect, WiringBuilder } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import core from '@cellwright/plugin-core';
import ioPins from '@cellwright/plugin-io-pins';
import nesterov from '@cellwright/plugin-nesterov';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { readDemo, through } from '../../../../test/support/demo.js';
import plugin from '../src/index.js';

const placed = await through(await readDemo(), core, ioPins, nesterov, abacus);

testPlugin(plugin, { designs: [placed] });

test('the rows end up full and legal, with the routes kept', async () => {
  const routes = new WiringBuilder();
  routes.addVia({ net: 3, definition: 0, x: 0, y: 0 });
  const filled = await through(
    { ...placed, artifacts: { ...placed.artifacts, ...ROUTES.holding(routes.build()) } },
    plugin,
  );
  const { design, placement } = filled;
  const covered = design.cells.names.reduce(
    (sum, _, cell) => sum + rectArea(cellRect(design, placement, cell)),
    0,
  );
  expect(covered).toBe(design.rows.reduce((sum, row) => sum + rectArea(rowRect(row)), 0));
  expect(checkPlacement(design, placement)).toEqual([]);
  expect(ROUTES.of(filled)?.vias.net).toEqual(Int32Array.of(3));
});

test('decaps come first unless there are none, and a gap that nothing fits fails', async () => {
  const metrics = async (options: Record<string, string[]>) =>
    (await runPlugin(plugin, placed, { options })).history[0].metrics;
  expect((await metrics({})).decaps.value).toBeGreaterThan(0);
  expect((await metrics({ decaps: [] })).decaps.value).toBe(0);
  const { failure } = await runPlugin(plugin, placed, { options: { fillers: ['FILL2'] } });
  expect(failure).toMatchObject({ code: 'unfilled-gap' });
});

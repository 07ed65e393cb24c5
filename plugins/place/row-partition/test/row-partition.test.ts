import fm from '@cellwright/plugin-fm';
import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const services = [fm];
testPlugin(plugin, { services });

test.each([
  [40, 20, 30],
  [26, 20, 26],
])('100 cells in four rows of %i sites make groups of %i to %i', async (sites, least, most) => {
  const { design, placement } = meshDesign(25, 4);
  const roomy = { ...design, rows: design.rows.map((row) => ({ ...row, sites })) };
  const { state, history } = await runPlugin(
    plugin,
    { design: roomy, placement },
    { services, options: { runs: 5 } },
  );
  const { y } = state.placement;
  const sizes = design.rows.map((row) => y.filter((at) => at === row.y).length);
  expect(Math.min(...sizes)).toBeGreaterThanOrEqual(least);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(most);
  const cut = design.nets.names.filter(
    (_, net) => y[design.pins.cell[2 * net]] !== y[design.pins.cell[2 * net + 1]],
  );
  expect(history[0].metrics.cut.value).toBe(cut.length);
  // Three cuts across the mesh cost 12.
  expect(cut.length).toBeLessThanOrEqual(16);
});

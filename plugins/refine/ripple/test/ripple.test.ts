import { movableCells } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('shares a crowded placement out among all rows, and overfills none', async () => {
  const { design, placement } = sampleDesign({ cells: 400, utilisation: 0.9, obstacles: 0, start: 'global' });
  for (const cell of movableCells(design)) placement.y[cell] /= 3;
  const { state, history } = await runPlugin(plugin, { design, placement }, { options: { even: true } });
  expect(history.at(-1)?.metrics.violation.value).toBeCloseTo(0);
  for (const { y, sites, siteWidth } of design.rows) {
    const members = [...movableCells(design)].filter((cell) => state.placement.y[cell] === y);
    const fill = members.reduce((sum, cell) => sum + design.cells.width[cell], 0) / (sites * siteWidth);
    expect(fill).toBeGreaterThan(0.8);
    expect(fill).toBeLessThanOrEqual(1);
  }
});

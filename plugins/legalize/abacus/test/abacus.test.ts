import { DesignBuilder, hpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import abacus from '../src/index.js';

testPlugin(abacus);

function cellsOnRows(rows, sites, cells) {
  const builder = new DesignBuilder();
  cells.forEach(([x, y, width], index) => builder.addCell({ name: `c${index}`, x, y, width, height: 4 }));
  return builder.build({
    rows: Array.from({ length: rows }, (_, row) => ({ x: 0, y: 4 * row, height: 4, siteWidth: 1, sites })),
  });
}

it.each([0.98, 1])('legalizes broken rows at utilisation %d', async (utilisation) => {
  const input = sampleDesign({ cells: 500, utilisation, subrows: true, rowGaps: true, obstacles: 4 });
  const outcome = await runPlugin(abacus, input);
  expect(outcome.failure).toBeUndefined();
  expect(outcome.hpwl).toBeLessThan(1.5 * hpwl(input.design, input.placement));
});

it('names the cell that has no room', async () => {
  const outcome = await runPlugin(
    abacus,
    cellsOnRows(2, 10, [
      [0, 0, 6],
      [1, 0, 6],
      [2, 0, 6],
    ]),
  );
  expect(outcome.failure).toMatchObject({
    code: 'no-room',
    exitCode: 1,
    message: expect.stringContaining('"c2"'),
  });
});

it('shares an overlap between both cells, and reports their displacement', async () => {
  const outcome = await runPlugin(
    abacus,
    cellsOnRows(1, 30, [
      [10, 0, 4],
      [12, 0, 4],
    ]),
  );
  expect([...outcome.state.placement.x]).toEqual([9, 13]);
  expect(outcome.history[0].metrics).toMatchObject({
    'displacement.total': { value: 2 },
    'displacement.mean': { value: 1 },
    'displacement.max': { value: 1 },
  });
});

it('moves a heavy cell less than a light one', async () => {
  const input = cellsOnRows(1, 40, [
    [10, 0, 12],
    [18, 0, 4],
  ]);
  const outcome = await runPlugin(abacus, input, { options: { weight: 'area' } });
  expect([...outcome.state.placement.x]).toEqual([9, 21]);
});

it('changes row rather than push a long cluster far', async () => {
  const abutting = Array.from({ length: 6 }, (_, index) => [10 + 10 * index, 0, 10]);
  const outcome = await runPlugin(abacus, cellsOnRows(2, 71, [...abutting, [61, 0, 10]]));
  expect([...outcome.state.placement.x]).toEqual([10, 20, 30, 40, 50, 60, 61]);
  expect(outcome.state.placement.y[6]).toBe(4);
});

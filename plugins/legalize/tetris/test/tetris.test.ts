import { DesignBuilder, hpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, it } from 'vitest';
import tetris from '../src/index.js';

testPlugin(tetris);

function cellsOnRows(rows, sites, cells) {
  const builder = new DesignBuilder();
  cells.forEach(([x, y, width], index) => builder.addCell({ name: `c${index}`, x, y, width, height: 4 }));
  return builder.build({
    rows: Array.from({ length: rows }, (_, row) => ({ x: 0, y: 4 * row, height: 4, siteWidth: 1, sites })),
  });
}

it.each([0.98, 1])('legalizes broken rows at utilisation %d', async (utilisation) => {
  const input = sampleDesign({ cells: 500, utilisation, subrows: true, rowGaps: true, obstacles: 4 });
  const outcome = await runPlugin(tetris, input);
  expect(outcome.failure).toBeUndefined();
  expect(outcome.hpwl).toBeLessThan(1.5 * hpwl(input.design, input.placement));
});

it('names the cell that has no room', async () => {
  const outcome = await runPlugin(
    tetris,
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

it('leaves the earlier cell where it is, and drops the next against it', async () => {
  const outcome = await runPlugin(
    tetris,
    cellsOnRows(1, 30, [
      [10, 0, 4],
      [12, 0, 4],
    ]),
  );
  expect([...outcome.state.placement.x]).toEqual([10, 14]);
});

it('closes gaps up to the pull, and no wider ones', async () => {
  const input = cellsOnRows(1, 40, [
    [3, 1, 4],
    [7, 1, 4],
    [20, 1, 4],
  ]);
  const outcome = await runPlugin(tetris, input, { options: { pull: 1 } });
  expect([...outcome.state.placement.x]).toEqual([0, 4, 20]);
});

it('pushes cells back from the end of the row', async () => {
  const outcome = await runPlugin(
    tetris,
    cellsOnRows(1, 30, [
      [25, 0, 4],
      [26, 0, 4],
    ]),
  );
  expect([...outcome.state.placement.x]).toEqual([22, 26]);
});

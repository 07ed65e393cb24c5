import { copyPlacement, weightedHpwl } from '@cellwright/model';
import { runPlugin, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

function bruteForce({ design, placement: start }: ReturnType<typeof tinyDesign>, cells: number): number {
  const placement = copyPlacement(start);
  const place = (cell: number): number => {
    if (cell === cells) return weightedHpwl(design, placement);
    const row = design.rows.find(({ y }) => y === placement.y[cell])!;
    const from =
      placement.y[cell - 1] === row.y ? placement.x[cell - 1] + design.cells.width[cell - 1] : row.x;
    let best = Infinity;
    for (
      let x = from;
      x + design.cells.width[cell] <= row.x + row.sites * row.siteWidth;
      x += row.siteWidth
    ) {
      placement.x[cell] = x;
      best = Math.min(best, place(cell + 1));
    }
    return best;
  };
  return place(0);
}

test.each([
  ['in one pass', { passes: 1, reach: 100 }],
  ['a site at a time', { passes: 20, reach: 0.01, minGain: 0 }],
])('reaches the best of all positions %s', async (_, options) => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.nat(4), async (seed, spare) => {
      const input = tinyDesign({
        seed,
        spare,
        rows: [
          [1, 2, 1],
          [3, 1],
        ],
      });
      const { state, legal } = await runPlugin(plugin, input, { options });
      expect(legal).toBe(true);
      expect(weightedHpwl(input.design, state.placement)).toBeCloseTo(bruteForce(input, 5), 3);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('leaves alone the cells that nothing pulls', async () => {
  const { design, placement } = tinyDesign({ seed: 1, spare: 9, rows: [[1, 2, 1]] });
  design.nets.weight.fill(0);
  expect((await runPlugin(plugin, { design, placement })).state.placement).toEqual(placement);
});

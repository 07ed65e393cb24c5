import { copyPlacement, weightedHpwl } from '@cellwright/model';
import { permutations, runPlugin, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('finds the best of all assignments of unconnected cells, turned over where the row is', async () => {
  const orders = permutations([0, 1, 2, 3, 4]);
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { design, placement } = tinyDesign({
        seed,
        spare: 1,
        rows: [
          [2, 2, 2],
          [2, 2],
        ],
        independent: true,
      });
      const lengths = orders.map((order) => {
        const trial = copyPlacement(placement);
        for (const key of ['x', 'y', 'orientation'] as const)
          trial[key].set(order.map((slot) => placement[key][slot]));
        return weightedHpwl(design, trial);
      });
      const { state, legal } = await runPlugin(plugin, { design, placement }, { options: { passes: 1 } });
      expect(legal).toBe(true);
      expect(weightedHpwl(design, state.placement)).toBeCloseTo(Math.min(...lengths), 4);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('moves a cell into a gap', async () => {
  const { design, placement } = tinyDesign({ seed: 1, spare: 2, rows: [[2], []], independent: true });
  placement.y.fill(16, 1);
  expect((await runPlugin(plugin, { design, placement })).state.placement.y[0]).toBe(8);
});

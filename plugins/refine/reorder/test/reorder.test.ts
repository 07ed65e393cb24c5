import { copyPlacement, weightedHpwl } from '@cellwright/model';
import { permutations, runPlugin, sampleDesign, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('finds the best of all orders, with the gaps kept or gathered at either end', async () => {
  const widths = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 5 });
  await fc.assert(
    fc.asyncProperty(fc.nat(), widths, fc.nat(3), async (seed, row, spare) => {
      const { design, placement } = tinyDesign({ seed, spare, rows: [row] });
      const { x } = placement;
      const { width } = design.cells;
      const gaps = row.map((_, cell) => (cell > 0 ? x[cell] - x[cell - 1] - width[cell - 1] : 0));
      const lengths = [gaps, [], [gaps.reduce((a, b) => a + b)]].flatMap((spacing) =>
        permutations([...row.keys()]).map((order) => {
          const trial = copyPlacement(placement);
          order.reduce((end, cell, at) => (trial.x[cell] = end + (spacing[at] ?? 0)) + width[cell], x[0]);
          return weightedHpwl(design, trial);
        }),
      );
      const { state, legal } = await runPlugin(
        plugin,
        { design, placement },
        { options: { window: 5, passes: 1 } },
      );
      expect(legal).toBe(true);
      expect(weightedHpwl(design, state.placement)).toBeCloseTo(Math.min(...lengths), 4);
    }),
    { seed: 1, numRuns: 150 },
  );
});

test('goes on after a sample that gains, and stops after one that does not', async () => {
  const input = sampleDesign({ cells: 3000, start: 'legal' });
  const moves = async (options) =>
    (await runPlugin(plugin, input, { options: { passes: 1, ...options } })).history.at(-1).metrics.moves
      .value;
  const whole = await moves({});
  expect(await moves({ sample: 0.25 })).toBeGreaterThan(0.9 * whole);
  const sampled = await moves({ sample: 0.25, minGain: 0.5 });
  expect(sampled).toBeGreaterThan(0);
  expect(sampled).toBeLessThan(0.4 * whole);
});

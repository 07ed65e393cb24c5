import { copyPlacement, DesignBuilder, MIRROR_X, weightedHpwl } from '@cellwright/model';
import { runPlugin, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('stays legal and never lengthens the wires in rows that are full or nearly so', async () => {
  const row = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 9 });
  const rows = fc.array(row, { minLength: 1, maxLength: 3 });
  await fc.assert(
    fc.asyncProperty(fc.nat(), rows, fc.nat(5), fc.nat(6), async (seed, rows, spare, push) => {
      const input = tinyDesign({ seed, rows, spare });
      const { state, legal } = await runPlugin(plugin, input, { options: { push } });
      expect(legal).toBe(true);
      expect(state.placement.orientation.some((code) => code & MIRROR_X)).toBe(false);
      expect(weightedHpwl(input.design, state.placement)).toBeLessThanOrEqual(
        weightedHpwl(input.design, input.placement),
      );
    }),
    { seed: 1, numRuns: 400 },
  );
});

test('takes a lone cell to within rounding of the best of all sites', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const { design, placement } = tinyDesign({
        seed,
        rows: [[2], [], [], []],
        spare: 20,
        independent: true,
        rails: false,
      });
      const lengths = design.rows.flatMap((row) =>
        Array.from({ length: row.sites - 1 }, (_, site) => {
          const trial = copyPlacement(placement);
          [trial.x[0], trial.y[0]] = [row.x + site * row.siteWidth, row.y];
          return weightedHpwl(design, trial);
        }),
      );
      const { state } = await runPlugin(plugin, { design, placement });
      // The target is rounded to a site, which can cost half a site on each of the two nets.
      expect(weightedHpwl(design, state.placement)).toBeLessThanOrEqual(Math.min(...lengths) + 3);
    }),
    { seed: 1, numRuns: 50 },
  );
});

/** Two rows of six sites. Each cell is [x, row, width], and may name a row whose far side pulls it. */
async function rowsAfter(cells: number[][], options = {}): Promise<number[]> {
  const builder = new DesignBuilder();
  cells.forEach(([x, row, width], cell) =>
    builder.addCell({ name: `c${cell}`, x, y: 10 * row, width, height: 10 }),
  );
  cells.forEach(([x, , , wanted], cell) => {
    builder.addNet(`n${cell}`);
    builder.addPin({ cell });
    builder.addPin({
      cell: builder.addCell({ name: `p${cell}`, x, y: wanted ? 30 : -10, width: 1, height: 1, fixed: true }),
    });
  });
  const rows = [0, 10].map((y) => ({ x: 0, y, height: 10, siteWidth: 1, sites: 6 }));
  const { state } = await runPlugin(plugin, builder.build({ rows }), { options });
  return cells.map((_, cell) => state.placement.y[cell] / 10);
}

test('trades one cell for two where no site is free', async () => {
  const cells = [
    [0, 0, 4, 1],
    [4, 0, 2, 0],
    [0, 1, 3, 0],
    [3, 1, 1, 0],
    [4, 1, 2, 1],
  ];
  expect(await rowsAfter(cells)).toEqual([1, 0, 0, 0, 1]);
});

test('pushes a neighbour aside to swap cells of unequal width', async () => {
  const cells = [
    [0, 0, 3, 1],
    [3, 0, 3, 0],
    [0, 1, 2, 0],
    [2, 1, 3, 1],
  ];
  expect(await rowsAfter(cells)).toEqual([1, 0, 0, 1]);
  expect(await rowsAfter(cells, { push: 0 })).toEqual([0, 0, 1, 1]);
});

import { copyPlacement, weightedHpwl } from '@cellwright/model';
import { runPlugin, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('uses only the allowed mirrors, and leaves no cell that one of them would help', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.nat(7), fc.boolean(), async (seed, symmetry, rails) => {
      const input = tinyDesign({
        seed,
        spare: 2,
        rows: [
          [1, 2, 3],
          [3, 2],
        ],
        symmetry,
        rails,
      });
      const { state, legal } = await runPlugin(plugin, input, { options: { passes: 50, minGain: 0 } });
      const allowed = symmetry & (rails ? 1 : 3);
      const length = weightedHpwl(input.design, state.placement);
      expect(legal).toBe(true);
      expect([state.placement.x, state.placement.y]).toEqual([input.placement.x, input.placement.y]);
      for (let cell = 0; cell < 5; cell++) {
        expect((state.placement.orientation[cell] ^ input.placement.orientation[cell]) & ~allowed).toBe(0);
        for (const mirror of [1, 2, 3]) {
          const trial = copyPlacement(state.placement);
          trial.orientation[cell] ^= mirror & allowed;
          expect(weightedHpwl(input.design, trial)).toBeGreaterThan(length - 1e-4);
        }
      }
    }),
    { seed: 1, numRuns: 100 },
  );
});

import { netHpwl, weightedHpwl } from '@cellwright/model';
import { permutations, runPlugin, sampleDesign, slotDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { effort: 30 } });

test.each([1, 2, 3])('finds the best of all arrangements of six slots (seed %i)', async (seed) => {
  const input = slotDesign({ columns: 3, rows: 2, nets: 8, seed });
  const lengths = permutations([0, 1, 2, 3, 4, 5]).map((slots) =>
    weightedHpwl(input.design, {
      ...input.placement,
      x: Float64Array.from(slots, (slot) => slot % 3),
      y: Float64Array.from(slots, (slot) => Math.floor(slot / 3)),
    }),
  );
  expect(await runPlugin(plugin, input)).toMatchObject({ legal: true, hpwl: Math.min(...lengths) });
});

const array = slotDesign({ columns: 12, rows: 12, cells: 130, nets: 120 });
const anneal = (options) => runPlugin(plugin, array, { options: { effort: 1500, ...options } });

test('beats pairwise interchange at equal work, and leaves slots legal', async () => {
  const [hot, cold] = [await anneal({}), await anneal({ acceptance: 0 })];
  expect([hot.legal, cold.legal]).toEqual([true, true]);
  expect(hot.hpwl).toBeLessThan(cold.hpwl);
  expect(hot.history[0].metrics.cost.value).toBe(hot.hpwl);
});

test('the long-net cost trades total length for a shorter longest net', async () => {
  const longest = ({ state }) =>
    Math.max(...array.design.nets.weight.map((_, net) => netHpwl(array.design, state.placement, net)));
  const [plain, even] = [await anneal({}), await anneal({ alpha: 6 })];
  expect(longest(even)).toBeLessThan(longest(plain));
  expect(even.hpwl).toBeGreaterThan(plain.hpwl);
});

test('from the current placement, with no time for a move, it returns that placement', async () => {
  const input = sampleDesign({ cells: 100, start: 'global' });
  const { state } = await runPlugin(plugin, input, { options: { start: 'current' }, timeLimit: 1e-9 });
  expect(state.placement).toEqual(input.placement);
});

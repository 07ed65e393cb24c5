import { hpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, slotDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { effort: 30 } });

test('climbs out of a placement in which greedy descent is stuck', async () => {
  const input = slotDesign({ columns: 10, rows: 10, nets: 100 });
  const stuck = await runPlugin(plugin, input, { options: { depth: 1, effort: 1500 } });
  const again = { design: input.design, placement: stuck.state.placement };
  const greedy = await runPlugin(plugin, again, { options: { depth: 1 }, seed: 2 });
  const deep = await runPlugin(plugin, again, { seed: 2 });
  expect(greedy.history[0].metrics.climbs.value).toBe(0);
  expect(deep.history[0].metrics.climbs.value).toBeGreaterThan(0);
  expect(deep.hpwl).toBeLessThan(greedy.hpwl);
  // Chains that were undone left no trace.
  expect(deep).toMatchObject({ legal: true, hpwl: deep.history[0].metrics.cost.value });
  expect(stuck.hpwl).toBeLessThan(hpwl(input.design, input.placement));
});

test.each(['hpwl', 'force'])('the %s objective never rises from one pass to the next', async (objective) => {
  const costs = [];
  const onEvent = (event) => event.type === 'progress' && costs.push(event.values.cost);
  await runPlugin(plugin, sampleDesign({ cells: 150, obstacles: 2 }), {
    options: { objective, effort: 600 },
    onEvent,
  });
  expect(costs.at(-1)).toBeLessThan(costs[0]);
  expect(costs.filter((cost, at) => cost > costs[at - 1] * (1 + 1e-9))).toEqual([]);
});

test('scores at true places: a cell that takes part in no step stays where it was', async () => {
  const input = sampleDesign({ cells: 300, utilisation: 0.9, start: 'legal' });
  const { state, history } = await runPlugin(plugin, input, { options: { effort: 0.3, fill: 'even' } });
  const moved = state.placement.x.filter((x, cell) => Math.abs(x - input.placement.x[cell]) > 1e-6).length;
  expect(moved).toBeGreaterThan(0);
  expect(moved).toBeLessThan(history[0].metrics.work.value / 2);
});

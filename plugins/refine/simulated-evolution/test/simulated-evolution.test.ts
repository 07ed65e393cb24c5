import { Random } from '@cellwright/kernel';
import { hpwl } from '@cellwright/model';
import { runPlugin, slotDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { select } from '../src/generation.js';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { effort: 20 } });

test('shortens a full array, keeps it legal and returns its best generation', async () => {
  const input = slotDesign({ columns: 12, rows: 12, nets: 130 });
  const costs = [];
  const onEvent = (event) => event.type === 'progress' && costs.push(event.values.cost);
  const outcome = await runPlugin(plugin, input, { onEvent });
  expect(outcome).toMatchObject({ legal: true, hpwl: Math.min(...costs) });
  expect(outcome.hpwl).toBeLessThan(0.7 * hpwl(input.design, input.placement));
});

test('selects the asked share, and mostly the badly placed', () => {
  const objective = { netlist: { cells: 4000 }, goodness: (cell) => (cell < 2000 ? 0.1 : 0.9) };
  const selected = select(objective, 0.2, new Random(1));
  expect(selected.length / 4000).toBeCloseTo(0.2, 1);
  expect(selected.filter((cell) => cell < 2000).length / selected.length).toBeGreaterThan(0.8);
});

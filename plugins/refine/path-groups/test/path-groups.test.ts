import { checkPlacement } from '@cellwright/model';
import {
  runPlugin,
  sampleDesign,
  testPlugin,
  toyConstraints,
  toySummary,
  toyTimer,
} from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const timed = { services: [toyTimer], before: [toyConstraints] };

testPlugin(plugin, {
  ...timed,
  options: { passes: 1, depth: 2 },
  objective: (design, state) => toySummary(design, state).squares,
});

const input = sampleDesign({ cells: 300, utilisation: 0.8, start: 'legal' });

test('halves the negative slack and stays legal', async () => {
  const before = (await runPlugin(toyConstraints, input)).state;
  const { state, history } = await runPlugin(plugin, input, timed);
  expect(checkPlacement(input.design, state.placement)).toEqual([]);
  expect(toySummary(input.design, state).tns).toBeGreaterThan(toySummary(input.design, before).tns / 2);
  expect(history.at(-1)?.metrics.groups.value).toBeGreaterThan(0);
});

test('moves nothing when every path meets its time', async () => {
  const before = [{ plugin: toyConstraints, options: { share: 1 } }];
  const { state } = await runPlugin(plugin, input, { ...timed, before });
  expect(state.placement).toEqual(input.placement);
});

import { checkPlacement } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import {
  runPlugin,
  sampleDesign,
  testPlugin,
  toyConstraints,
  toySummary,
  toyTimer,
} from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { slackGain } from '../src/gains.js';
import { Groups } from '../src/groups.js';
import plugin from '../src/index.js';

const timed = { services: [toyTimer], before: [toyConstraints] };

testPlugin(plugin, {
  ...timed,
  options: { passes: 1, depth: 2 },
  objective: (design, state) => toySummary(design, state).squares,
});

test("the slack gain has the paper's four cases", () => {
  expect([slackGain(1, 2), slackGain(1, -2), slackGain(-3, 1), slackGain(-3, -2)]).toEqual([0, -4, 9, 5]);
});

/** The groups of a path from a fixed cell at (0, 0), through cells of area 1 at these heights, to one at (10, 0). */
function pathGroups(heights: number[], maxArea: number) {
  const y = Float64Array.of(0, ...heights, 0);
  const x = y.map((_, cell) => (10 * cell) / (y.length - 1));
  const cells = [...y.keys()];
  const of = Int32Array.from(cells, (cell) => (cell > heights.length ? -1 : cell - 1));
  const clusters = { of, units: heights.map((_, at) => [at + 1]) };
  const places = { x, y, areaOf: (unit: Iterable<number>) => [...unit].length };
  const groups = new Groups({ pins: { cell: cells } } as unknown as Design, places, clusters, maxArea);
  groups.addPathGroups({ pins: cells });
  return groups.units;
}

test('only a run that makes a detour, and fits a region, is a path group', () => {
  expect(pathGroups([0, 0, 0], 3)).toEqual([]);
  expect(pathGroups([0, 5, 5, 0], 2)).toEqual([[2, 3]]);
  expect(pathGroups([5, 5, 5], 3)).toEqual([[1, 2, 3]]);
  expect(pathGroups([5, 5, 5], 2)).toEqual([]);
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

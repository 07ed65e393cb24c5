import { routedSample, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const sample = routedSample();
const styled = (pitch: number) => ({ columnPitch: pitch, trackPitch: pitch });
const input = { ...sample, artifacts: { wires: sample.wires, 'layout-style': styled(10) } };
const metricsOf = async (...given: [typeof input, object?]) => {
  const { history } = await runPlugin(plugin, given[0], { options: { ...given[1] } });
  return Object.fromEntries(Object.entries(history[0].metrics).map(([name, { value }]) => [name, value]));
};

testPlugin(plugin, { designs: [input] });

test('the block is the rows with their channels, and an input counts as two transistors', async () => {
  expect(await metricsOf(input)).toEqual({
    tracks: 3,
    'area.block': 80 * 150,
    'area.chip': 80 * 170,
    'area.normalised': 20,
  });
});

test.each([
  [5, 40],
  [2.5, 160],
])(
  "the paper's 10 mm square with 100,000 transistors at a pitch of %d µm gives %d",
  async (pitch, expected) => {
    const rows = [{ x: 0, y: 0, height: 10_000, siteWidth: 10, sites: 1000 }];
    const square = {
      ...input,
      design: { ...sample.design, rows },
      artifacts: { ...input.artifacts, 'layout-style': styled(pitch) },
    };
    expect((await metricsOf(square, { transistors: 100_000 }))['area.normalised']).toBe(expected);
  },
);

import { layoutStyleOf } from '@cellwright/model';
import { channelSample, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { designs: [channelSample()] });

test('a library of terminals alone gets trunk layers, and its site as the pitch', async () => {
  const { state } = await runPlugin(plugin, channelSample(), { options: { spacing: 5 } });
  const style = layoutStyleOf(state.artifacts)!;
  expect(style).toMatchObject({ kind: 'standard-cell', columnPitch: 10, trackPitch: 10, branchLayer: 1 });
  expect(style.layers.map(({ name, width, spacing }) => `${name} ${width} ${spacing}`)).toEqual([
    'METAL1 4 5',
    'METAL2 4 5',
    'METAL3 4 5',
  ]);
});

test.each([
  ['unsupported-design', sampleDesign(), {}],
  ['pitch-too-small', channelSample(), { pitch: 5 }],
  ['pitch-off-sites', channelSample(), { pitch: 15 }],
])('refuses with %s', async (code, input, options) => {
  await expect(runPlugin(plugin, input, { options })).rejects.toMatchObject({ code });
});

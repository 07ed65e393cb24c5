import { channelSample, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import globalRouter from '../../channel-global-router/src/index.js';
import plugin from '../src/index.js';

const before = [globalRouter];

testPlugin(plugin, { before, designs: [channelSample()] });

test('lowers the summed density, and never raises it', async () => {
  const gains = [];
  for (let seed = 0; seed < 5; seed++) {
    const { history } = await runPlugin(plugin, channelSample({ seed, rows: 5, cellsPerRow: 10 }), {
      before,
    });
    const [was, is] = history.map(({ metrics }) => metrics['routing.density'].value);
    gains.push(1 - is / was);
  }
  expect(Math.min(...gains)).toBeGreaterThanOrEqual(0);
  expect(Math.max(...gains)).toBeGreaterThan(0.08);
});

test('refuses global routes of another kind', async () => {
  const input = { ...channelSample(), artifacts: { 'global-routes': { kind: 'grid' } } };
  await expect(runPlugin(plugin, input)).rejects.toMatchObject({ code: 'wrong-routes' });
});

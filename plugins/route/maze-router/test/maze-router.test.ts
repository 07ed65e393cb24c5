import { pinX, pinY } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { guideFaults, parseGuides } from '../../../../test/support/guides.js';
import plugin from '../src/index.js';

testPlugin(plugin);

const sample = sampleDesign({ cells: 300, start: 'legal' });
const route = (options: Record<string, unknown>) => runPlugin(plugin, sample, { options });
const overflow = async (options: Record<string, unknown>) =>
  (await route(options)).history[0].metrics['routing.overflow'].value;

test.each([1, 0.1])(
  'at capacity %d the guides of each net are in one piece and reach its pins',
  async (capacity) => {
    const { design, placement } = sample;
    const guides = parseGuides(Buffer.from((await route({ capacity })).files[0].content).toString());
    const layers = [1, 2, 3, 4, 5].map((level) => `metal${level}`);
    const { names, pinStart } = design.nets;
    names.forEach((name, net) => {
      const pins = Array.from({ length: pinStart[net + 1] - pinStart[net] }, (_, at) => {
        const [x, y] = [pinX, pinY].map((of) => Math.round(of(design, placement, pinStart[net] + at)));
        return [{ x0: x, y0: y, x1: x, y1: y, layer: 'metal1' }];
      });
      expect(guideFaults(guides.get(name) ?? [], pins, layers), name).toEqual([]);
    });
  },
);

test('tighter capacities overflow, and rip-up takes much of that away', async () => {
  expect(await overflow({})).toBe(0);
  const direct = await overflow({ capacity: 0.2, passes: 0 });
  expect(direct).toBeGreaterThan(20);
  expect(await overflow({ capacity: 0.2 })).toBeLessThan(direct / 2);
});

test('overflow is a warning that names nets, or a failure that keeps the guides', async () => {
  const warned = await route({ capacity: 0.05, passes: 1 });
  expect([warned.legal, warned.history[0].warnings]).toEqual([
    true,
    [expect.stringMatching(/carry "n.*more/)],
  ]);
  const failed = await route({ capacity: 0.05, passes: 1, onOverflow: 'fail' });
  expect(failed).toMatchObject({ legal: false, failure: { code: 'routing-overflow', exitCode: 1 } });
  expect(failed.files.map(({ name }) => name)).toEqual(['route.guide']);
});

test('it warns if a placer made room for other capacities', async () => {
  const planned = { capacity: 0.3, cellBlockage: 0, tracksPerRow: 10 };
  const { history } = await runPlugin(plugin, { ...sample, artifacts: { 'planned-supply': planned } });
  expect(history[0].warnings).toEqual([expect.stringContaining('another capacity than')]);
});

test('its routes are not those of a channel router, and lapse when cells move', async () => {
  expect(Object.keys((await route({})).state.artifacts)).toEqual(['grid-routes', 'route-guides']);
  expect((await runPlugin(abacus, sample, { before: [plugin] })).state.artifacts).toEqual({});
});

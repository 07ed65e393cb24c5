import { createService, permutations, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugins from '../src/index.js';

for (const plugin of plugins) testPlugin(plugin);

async function modelOf(name: string, options = {}) {
  const plugin = plugins.find(({ id }) => id === `wirelength/${name}`)!;
  const model = await createService('wirelength-model', plugin, { options });
  return (points: number[][]) =>
    model.length(
      Float64Array.from(points, ([x]) => x),
      Float64Array.from(points, ([, y]) => y),
      points.length,
    );
}

const CROSS = [
  [0, 2],
  [6, 2],
  [3, 0],
  [3, 4],
];

test.each([
  ['hpwl', 10],
  ['steiner', 10],
  ['spanning-tree', 14],
  ['chain', 14],
  ['source-to-sink', 16],
  ['trunk', 6],
])('%s of a cross, driven from its left end, is %i', async (name, length) => {
  expect((await modelOf(name))(CROSS)).toBe(length);
});

test('branches can be given a price', async () => {
  expect((await modelOf('trunk', { branches: 0.5 }))(CROSS)).toBe(8);
});

test('chains are within 2% of the shortest paths from the driver', async () => {
  const chain = await modelOf('chain');
  const nets = fc.array(fc.noBias(fc.tuple(fc.nat(50), fc.nat(50))), { minLength: 3, maxLength: 6 });
  let [found, least] = [0, 0];
  for (const [driver, ...sinks] of fc.sample(nets, { seed: 1, numRuns: 100 })) {
    const walks = permutations(sinks).map((path) =>
      path.reduce((sum, [x, y], at) => {
        const [fromX, fromY] = path[at - 1] ?? driver;
        return sum + Math.abs(x - fromX) + Math.abs(y - fromY);
      }, 0),
    );
    expect(chain([driver, ...sinks])).toBeGreaterThanOrEqual(Math.min(...walks));
    found += chain([driver, ...sinks]);
    least += Math.min(...walks);
  }
  expect(found / least).toBeLessThan(1.02);
});

test("the stage agrees with the kernel's HPWL, and the models rank as they must", async () => {
  const [{ hpwl, metrics }] = (await runPlugin(plugins[0], sampleDesign({ start: 'legal' }))).history;
  expect(metrics.hpwl.value).toBeCloseTo(hpwl);
  const ranked = ['trunk', 'hpwl', 'steiner', 'spanning-tree', 'chain'].map((name) => metrics[name].value);
  expect(ranked).toEqual(ranked.toSorted((a, b) => a - b));
});

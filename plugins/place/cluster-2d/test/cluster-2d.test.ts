import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

test('a mesh is placed without overlap, from a whole number of clusters a row, far shorter than at random', async () => {
  const mesh = meshDesign(20, 20);
  const { legal, history } = await runPlugin(plugin, mesh, { options: { clusterSize: 4 } });
  expect([legal, history[0].metrics.clusters.value]).toEqual([true, 5 * 20]);
  // A random placement has 13 times the optimum.
  expect(history[0].hpwl / mesh.design.nets.count).toBeLessThan(4);
});

import { meshDesign, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { passes: 5 }, idle: { passes: 0 } });

function meshWith(rowOf: (cell: number) => number) {
  const mesh = meshDesign(20, 4);
  mesh.placement.x.forEach((_, cell) => {
    mesh.placement.x[cell] = cell % 20;
    mesh.placement.y[cell] = rowOf(cell);
  });
  return mesh;
}

test('cells keep their rows, and the trunks shrink', async () => {
  const mesh = meshWith((cell) => Math.floor(cell / 20));
  const [start, end] = await Promise.all(
    [0, 100].map((passes) => runPlugin(plugin, mesh, { options: { passes } })),
  );
  expect(end.legal).toBe(true);
  expect(end.state.placement.y).toEqual(mesh.placement.y);
  expect(end.history[0].metrics.trunk.value).toBeLessThan(start.history[0].metrics.trunk.value / 2);
});

test('an overfull row spills both ways', async () => {
  const { legal, history } = await runPlugin(
    plugin,
    meshWith(() => 2),
  );
  expect([legal, history[0].metrics.spilled.value]).toEqual([true, 60]);
});

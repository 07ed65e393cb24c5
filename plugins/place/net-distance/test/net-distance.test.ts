import { HypergraphBuilder } from '@cellwright/graph';
import { CellCentres, hpwl } from '@cellwright/model';
import { framedMesh, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { NetDistances } from '../src/distances.js';
import plugin from '../src/index.js';
import { divisor } from '../src/length.js';
import { subClusters } from '../src/sub-clusters.js';

testPlugin(plugin, { options: { moves: 1, leafCells: 4 } });

test('a mesh ends near its optimum, after re-clustering', async () => {
  const mesh = framedMesh(16);
  const { state } = await runPlugin(plugin, mesh, { options: { moves: 5 } });
  expect(hpwl(mesh.design, state.placement)).toBeLessThan(1.7 * mesh.optimum);
});

test.each([
  [1, 1, 2],
  [5, 1, 3],
  [0, 3, 2],
  [2, 9, 4],
  [0, 0, 1],
])('a net between depths %i and %i is divided by %i', (a, b, expected) => {
  expect(divisor([a, b])).toBe(expected);
});

test('net distance counts nets, whatever their size', () => {
  const builder = new HypergraphBuilder();
  builder.addEdge([0, 1, 2, 3], 1);
  builder.addEdge([3, 4], 1);
  const { distance, farthest } = new NetDistances(builder.build(new Float64Array(6))).from([0]);
  expect([[...distance], farthest]).toEqual([[0, 1, 1, 1, 2, -1], 4]);
});

test('sub-clusters join neighbours until the asked share is left', () => {
  const { design, placement } = framedMesh(10);
  const first = subClusters(new CellCentres(design, placement), 0.75).subarray(0, 100);
  expect(new Set(first).size).toBe(75);
  first.forEach((leader, cell) => expect([0, 1, 10]).toContain(cell - leader));
});

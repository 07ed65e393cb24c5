import { Random } from '@cellwright/kernel';
import { Bisections, HypergraphBuilder } from '@cellwright/graph';
import type { Partitioner } from '@cellwright/kernel';
import { definePlugin } from '@cellwright/kernel';
import { CellCentres, hpwl } from '@cellwright/model';
import fm from '@cellwright/plugin-fm';
import { createService, framedMesh, runPlugin, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { growClusters } from '../src/grow.js';
import plugin from '../src/index.js';
import { padGroups } from '../src/pad-groups.js';

const services = [fm];

testPlugin(plugin, { services, options: { padGroups: true, seeded: true, sweeps: 1 } });

test.each([
  [{}, 1.25],
  [{ padGroups: true, seeded: true }, 1.7],
])('with %o a mesh ends within %f times its optimum', async (options, factor) => {
  const mesh = framedMesh(12);
  const { state } = await runPlugin(plugin, mesh, { services, options });
  expect(hpwl(mesh.design, state.placement)).toBeLessThan(factor * mesh.optimum);
});

test('the configured partitioner makes every cut', async () => {
  const inner = await createService('partitioner', fm);
  let calls = 0;
  const partition: Partitioner['partition'] = (...given) => (calls++, inner.partition(...given));
  const counting = definePlugin({
    id: 'counting',
    kind: 'partitioner',
    summary: 'Counts.',
    create: () => ({ partition }),
  });
  await runPlugin(plugin, framedMesh(4), { services: [counting], options: { sweeps: 1 } });
  expect(calls).toBeGreaterThanOrEqual(15);
});

test('clusters grow along a chain from its ends', () => {
  const builder = new HypergraphBuilder();
  const chain = [6, 2, 0, 4, 5, 1, 3, 7];
  chain.slice(1).forEach((vertex, at) => builder.addEdge([chain[at], vertex], 1));
  const graph = builder.build(Float64Array.of(1, 1, 1, 1, 1, 1, 0, 0));
  const part = growClusters(graph, Int32Array.of(-1, -1, -1, -1, -1, -1, 0, 1), [2, 4]);
  expect(chain.map((vertex) => part[vertex])).toEqual([0, 0, 0, 1, 1, 1, 1, 1]);
});

test('five groups share the core by area, each with the cells of its pads', async () => {
  const { design, placement } = framedMesh(10);
  const centres = new CellCentres(design, placement);
  const partitioner = await createService('partitioner', fm);
  const bisections = new Bisections(centres, partitioner, { tolerance: 0.02 }, new Random(1));
  const groups = padGroups(centres, { cells: centres.movable, rect: centres.supply.core }, bisections);
  expect(groups.flatMap(({ cells }) => [...cells])).toHaveLength(100);
  for (const { cells, rect } of groups) {
    expect(cells.length).toBeGreaterThan(10);
    expect(Math.abs(centres.supply.area(rect) - cells.length)).toBeLessThanOrEqual(1);
  }
  [5, 95, 50, 59].forEach((cell, side) => expect(groups[side].cells).toContain(cell));
  expect([groups[0].rect.y0, groups[1].rect.y1, groups[2].rect.x0, groups[3].rect.x1]).toEqual([
    0, 10, 0, 10,
  ]);
});

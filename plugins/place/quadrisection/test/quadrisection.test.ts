import { quadrisect, QUADRISECTION_OPTIONS } from '@cellwright/graph';
import type { QuadrisectionHooks, QuadrisectionLevel } from '@cellwright/graph';
import { definePlugin } from '@cellwright/kernel';
import { coreRect, hpwl, movableCells } from '@cellwright/model';
import fm from '@cellwright/plugin-fm';
import { framedMesh, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

const services = [fm];

testPlugin(plugin, { services, options: { starts: 2, refinements: 1 } });

test.each(['wirelength', 'cut'])('on %s, a mesh ends near its optimum', async (cost) => {
  const mesh = framedMesh(16);
  const { state } = await runPlugin(plugin, mesh, { services, options: { cost } });
  expect(hpwl(mesh.design, state.placement)).toBeLessThan(1.4 * mesh.optimum);
});

const sparse = sampleDesign({ cells: 300, utilisation: 0.5, obstacles: 0 });
const core = coreRect(sparse.design);
const middle = (core.x0 + core.x1) / 2;

/** The share of the cells that a placer with these hooks leaves in the left half of the core. */
async function shareOnLeft(hooks: QuadrisectionHooks): Promise<number> {
  const hooked = definePlugin({
    id: 'hooked',
    kind: 'global-placer',
    summary: 'Builds on quadrisection.',
    services: ['partitioner'],
    options: QUADRISECTION_OPTIONS,
    run: async (context) => ({ placement: (await quadrisect(context, hooks)).placement }),
  });
  const { state } = await runPlugin(hooked, sparse, { services, options: { density: 0.1, starts: 2 } });
  const cells = movableCells(sparse.design);
  return (
    cells.filter((cell) => state.placement.x[cell] + sparse.design.cells.width[cell] / 2 < middle).length /
    cells.length
  );
}

test('cells make way for the area that a hook reserves after each level', async () => {
  const seen: number[][] = [];
  const afterLevel = ({ level, levels, regions }: QuadrisectionLevel) => {
    seen.push([level, levels, regions.cells.reduce((sum, cells) => sum + cells.length, 0)]);
    return regions.capacity.map((area, region) => (regions.rect(region).x0 < middle ? 0.85 * area : 0));
  };
  expect(await shareOnLeft({ afterLevel })).toBeLessThan(0.3);
  expect(seen).toEqual([1, 2, 3, 4].map((level) => [level, 4, 300]));
});

test('cells keep out of the boxes that a hook names', async () => {
  expect(await shareOnLeft({ keepOut: [{ ...core, x1: middle - (middle - core.x0) / 10 }] })).toBeLessThan(
    0.2,
  );
});

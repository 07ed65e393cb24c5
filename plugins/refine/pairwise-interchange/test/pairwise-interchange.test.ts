import { copyPlacement, hpwl } from '@cellwright/model';
import { framedMesh, runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { describe, expect, test } from 'vitest';
import plugin from '../src/index.js';
import { WiringDensity } from '../src/wiring-density.js';

testPlugin(plugin, { options: { passes: 1 } });
describe('for density', () =>
  testPlugin(plugin, {
    options: { objective: 'density', passes: 1, reach: 1 },
    objective: (design, { placement }) => new WiringDensity(design, placement).peak(),
  }));

function laidMesh(side: number) {
  const { design, placement: start, optimum } = framedMesh(side);
  const placement = copyPlacement(start);
  for (let cell = 0; cell < side * side; cell++) {
    placement.x[cell] = cell % side;
    placement.y[cell] = Math.floor(cell / side);
  }
  return { design, placement, optimum };
}

test('puts back two cells of a mesh that were exchanged', async () => {
  const { design, placement, optimum } = laidMesh(6);
  [placement.x[13], placement.x[16]] = [placement.x[16], placement.x[13]];
  expect(new WiringDensity(design, placement).peak()).toBeGreaterThan(1);
  const { state } = await runPlugin(plugin, { design, placement });
  expect(hpwl(design, state.placement)).toBe(optimum);
  expect(new WiringDensity(design, state.placement).peak()).toBe(1);
});

test('lowers the peak density', async () => {
  const input = sampleDesign({ cells: 200, start: 'legal' });
  const { state, legal } = await runPlugin(plugin, input, { options: { objective: 'density' } });
  const [before, after] = [input, state].map(({ placement }) =>
    new WiringDensity(input.design, placement).peak(),
  );
  expect(legal).toBe(true);
  expect(after).toBeLessThan(0.9 * before);
});

import { FORCE_METRICS, FORCE_OPTIONS, placeByForces } from '@cellwright/analytic';
import type { SpringWeights } from '@cellwright/analytic';
import { definePlugin } from '@cellwright/kernel';
import { hpwl, netHpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { growth: 1.3, maxIterations: 40 } });

test.each(['clique', 'bound-to-bound'])(
  '%s spreads a design without pads, with short wires',
  async (model) => {
    const input = sampleDesign({ cells: 300, pads: 0, utilisation: 0.85, start: 'legal' });
    const { state, history } = await runPlugin(plugin, input, { options: { model } });
    expect(history.at(-1)?.metrics.overflow.value).toBeLessThanOrEqual(0.1);
    expect(hpwl(input.design, state.placement)).toBeLessThan(hpwl(input.design, input.placement));
  },
);

test('a density below the utilisation names the option to raise', async () => {
  const run = runPlugin(plugin, sampleDesign({ utilisation: 0.8 }), { options: { density: 0.3 } });
  await expect(run).rejects.toMatchObject({ remedy: expect.stringContaining('kraftwerk.density') });
});

test('a hook shortens the nets whose net or pin factors it raises', async () => {
  const input = sampleDesign({ cells: 200, utilisation: 0.85 });
  const { nets } = input.design;
  async function lengthOfFirstNets(raise: (weights: SpringWeights) => void) {
    const hooked = definePlugin({
      id: 'hooked',
      kind: 'global-placer',
      summary: 'Kraftwerk with a hook.',
      options: FORCE_OPTIONS,
      metrics: FORCE_METRICS,
      run: (context) =>
        placeByForces(context, { plugin: 'hooked', reweigh: ({ weights }) => raise(weights) }),
    });
    const { state } = await runPlugin(hooked, input, { options: { growth: 1.06 } });
    return nets.weight
      .slice(0, 20)
      .reduce((sum, _, net) => sum + netHpwl(input.design, state.placement, net), 0);
  }
  const plain = await lengthOfFirstNets(() => undefined);
  expect(await lengthOfFirstNets(({ net }) => net.fill(9, 0, 20))).toBeLessThan(0.8 * plain);
  expect(await lengthOfFirstNets(({ pin }) => pin.fill(3, 0, nets.pinStart[20]))).toBeLessThan(0.8 * plain);
});

test('the classic mode spreads the cells of a half-empty core over all of it', async () => {
  const input = sampleDesign({ cells: 200, utilisation: 0.4, obstacles: 0 });
  const reach = async (classic: boolean) => {
    const { x, y } = (await runPlugin(plugin, input, { options: { classic } })).state.placement;
    const variance = (at: Float64Array) => {
      const own = at.filter((_, cell) => !input.design.cells.fixed[cell]);
      const mean = own.reduce((sum, place) => sum + place) / own.length;
      return own.reduce((sum, place) => sum + (place - mean) ** 2, 0);
    };
    return variance(x) + variance(y);
  };
  expect(await reach(true)).toBeGreaterThan(1.3 * (await reach(false)));
});

import { DesignBuilder, hpwl, MIRROR_X } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin, { options: { moves: 10, mirror: true } });

const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) =>
        orders(items.filter((item) => item !== first)).map((rest) => [first, ...rest]),
      );

describe('cold-annealing', () => {
  it('finds the best order of a full row, as brute force does', async () => {
    const widths = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 5, maxLength: 5 });
    const nets = fc.array(fc.tuple(fc.nat(4), fc.nat(4)), { minLength: 3, maxLength: 7 });
    const property = fc.asyncProperty(widths, nets, async (sizes, pairs) => {
      const builder = new DesignBuilder();
      sizes.forEach((width, cell) => builder.addCell({ name: `c${cell}`, width, height: 8, y: 0 }));
      for (const pair of pairs) {
        builder.addNet(pair.join());
        for (const cell of pair) builder.addPin({ cell });
      }
      const sites = sizes.reduce((a, b) => a + b);
      const { design, placement } = builder.build({ rows: [{ x: 0, y: 0, height: 8, siteWidth: 1, sites }] });
      const inOrder = (order) => {
        const x = new Float64Array(5);
        order.reduce((left, cell) => (x[cell] = left) + sizes[cell], 0);
        return { ...placement, x };
      };
      const best = Math.min(...orders([0, 1, 2, 3, 4]).map((order) => hpwl(design, inOrder(order))));
      const outcome = await runPlugin(plugin, { design, placement: inOrder([0, 1, 2, 3, 4]) });
      expect(outcome.hpwl).toBe(best);
    });
    await fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('gains across many tiles, with the same bytes on any number of threads', async () => {
    const input = sampleDesign({
      cells: 5000,
      utilisation: 0.9,
      start: 'legal',
      alternateRows: true,
      subrows: true,
    });
    const [one, three] = [1, 3].map((threads) =>
      runPlugin(plugin, input, { threads, options: { moves: 100 } }),
    );
    expect((await three).state.placement).toEqual((await one).state.placement);
    expect((await one).legal).toBe(true);
    expect((await one).hpwl).toBeLessThan(0.95 * hpwl(input.design, input.placement));
  });

  it('mirrors cells only when asked', async () => {
    const input = sampleDesign({ cells: 200, start: 'legal' });
    const mirrored = async (mirror) => {
      const { state } = await runPlugin(plugin, input, { options: { moves: 20, mirror } });
      return state.placement.orientation.filter(
        (now, cell) => (now ^ input.placement.orientation[cell]) & MIRROR_X,
      ).length;
    };
    expect(await mirrored(false)).toBe(0);
    expect(await mirrored(true)).toBeGreaterThan(20);
  });
});

import { CellKind, DesignBuilder, overlaps } from '@cellwright/model';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index.js';
import { plainEstimate } from './support/plain.js';

const box = (x0, y0, width, height) => ({ x0, y0, x1: x0 + width, y1: y0 + height });

function floorplan(boxes, nets) {
  const builder = new DesignBuilder();
  boxes.forEach(({ x0, y0, x1, y1 }, block) =>
    builder.addCell({
      name: `b${block}`,
      kind: CellKind.Macro,
      x: x0,
      y: y0,
      width: x1 - x0,
      height: y1 - y0,
    }),
  );
  for (const net of nets) {
    builder.addNet(net.join());
    for (const cell of net) builder.addPin({ cell });
  }
  return builder.build({ die: box(0, 0, 40, 40), rules: { macrosOnRows: false } });
}

async function estimate(boxes, nets, options?) {
  const { history } = await runPlugin(plugin, floorplan(boxes, nets), { options });
  return ['count', 'length', 'commonEdge'].map((name) => history[0].metrics[`feedthrough.${name}`].value);
}

const ROW = [box(0, 0, 2, 2), box(2, 0, 3, 2), box(5, 0, 4, 2), box(9, 0, 2, 2)];

testPlugin(plugin, {
  designs: [
    floorplan(ROW, [
      [0, 3],
      [0, 1],
    ]),
  ],
});

describe('feedthrough-estimate', () => {
  it('counts the blocks between two others, once for each net', async () => {
    // 0|1|2|3 in a row. The centres of 0 and 3 are 9 apart, and each has w' = (2 + 2) / 2, which leaves 5.
    expect(await estimate(ROW, [[0, 3]])).toEqual([2, 5, 0]);
    expect(
      await estimate(ROW, [
        [0, 3],
        [3, 0, 0],
      ]),
    ).toEqual([4, 10, 0]);
  });

  it('joins neighbours into sub-nets', async () => {
    // All four touch in a chain: three edges of length 2, and nothing to cross.
    expect(await estimate(ROW, [[0, 1, 2, 3]])).toEqual([0, 0, 6]);
    // {0, 1} has its centre at (1 + 3.5) / 2 and w' = (5 + 2) / 2. So (10 - 2.25 - 3.5 - 2) × (2 + 1) / 2, across 2.
    expect(await estimate(ROW, [[0, 1, 3]])).toEqual([1, 3.375, 2]);
  });

  it('sees no feedthrough in white space, and no contact at a corner', async () => {
    expect(await estimate([ROW[0], ROW[3]], [[0, 1]])).toEqual([0, 0, 0]);
    expect(await estimate([box(0, 0, 2, 2), box(2, 2, 2, 2)], [[0, 1]])).toEqual([0, 0, 0]);
  });

  it('forgives rounding as far as asked, and refuses overlaps', async () => {
    const rounded = [box(0, 0, 2.01, 2), box(2, 0, 2, 2)];
    await expect(estimate(rounded, [[0, 1]])).rejects.toMatchObject({ code: 'overlapping-blocks' });
    expect(await estimate(rounded, [[0, 1]], { gap: 0.02 })).toEqual([0, 0, 2]);
  });

  it('agrees with a plain geometric version', async () => {
    const side = fc.integer({ min: 1, max: 4 });
    const thrown = fc.array(fc.tuple(fc.nat(9), fc.nat(9), side, side), { minLength: 60, maxLength: 60 });
    let crossings = 0;
    const property = fc.asyncProperty(
      thrown,
      fc.array(fc.nat(), { minLength: 2, maxLength: 5 }),
      async (all, picks) => {
        const boxes = [];
        for (const next of all.map((one) => box(...one)))
          if (!boxes.some((other) => overlaps(other, next))) boxes.push(next);
        const net = [...new Set(picks.map((pick) => pick % boxes.length))];
        const plain = plainEstimate(boxes, net);
        fc.pre(!plain.tied);
        crossings += plain.count;
        expect(await estimate(boxes, [net])).toEqual([
          plain.count,
          expect.closeTo(plain.length, 9),
          plain.commonEdge,
        ]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
    expect(crossings).toBeGreaterThan(200);
  });
});

import { Random } from '@cellwright/kernel';
import { CellKind, DesignBuilder, displacement, Fixity } from '@cellwright/model';
import { runPlugin, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import plugin from '../src/index.js';

testPlugin(plugin);

function macrosOn(sites, rowCount, boxes, settings = {}) {
  const builder = new DesignBuilder();
  boxes.forEach((box, index) => builder.addCell({ name: `m${index}`, kind: CellKind.Macro, ...box }));
  const rows = Array.from({ length: rowCount }, (_, y) => ({ x: 0, y, height: 1, siteWidth: 1, sites }));
  return builder.build({ rows, ...settings });
}
const square = (side, x, y) => ({ width: side, height: side, x, y });

describe('macro-legalizer', () => {
  it('shifts a whole chain a little, where a greedy legalizer would throw one macro far', async () => {
    const input = macrosOn(30, 40, [square(10, 0, 0), square(10, 8, 0), square(10, 18, 0)]);
    const { state, design, legal } = await runPlugin(plugin, input);
    expect(legal).toBe(true);
    expect([...state.placement.x, ...state.placement.y]).toEqual([0, 10, 20, 0, 0, 0]);
    expect([...design.cells.fixed]).toEqual([Fixity.Locked, Fixity.Locked, Fixity.Locked]);
  });

  it('moves a macro up when the chain is too long for the row', async () => {
    const input = macrosOn(25, 20, [square(10, 0, 0), square(10, 8, 3), square(10, 15, 0)]);
    const { state, legal, history } = await runPlugin(plugin, input);
    expect(legal).toBe(true);
    expect([...state.placement.y]).toEqual([0, 10, 0]);
    expect(history[0].metrics['macros.annealings'].value).toBe(0);
  });

  it('keeps halos and obstacles clear', async () => {
    const halos = new Map([[0, { left: 2, bottom: 2, right: 2, top: 2 }]]);
    const input = macrosOn(
      40,
      10,
      [square(10, 9, 0), square(10, 19, 0), { ...square(10, 0, 0), fixed: true }],
      { halos },
    );
    expect([...(await runPlugin(plugin, input)).state.placement.x]).toEqual([12, 24, 0]);
  });

  it('parts random macros that fill most of the core, from one pile or from anywhere', async () => {
    const property = fc.asyncProperty(fc.integer(), fc.boolean(), async (seed, piled) => {
      const random = new Random(seed);
      const boxes = [];
      for (let area = 0; area < 0.7 * 50 * 50; area += boxes.at(-1).width * boxes.at(-1).height) {
        const [x, y] = piled ? [20, 20] : [random.between(0, 45), random.between(0, 45)];
        boxes.push({ width: 3 + random.int(12), height: 3 + random.int(12), x, y });
      }
      expect((await runPlugin(plugin, macrosOn(50, 50, boxes))).legal).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('parts a pile of hundreds, whose graphs are too dense to fit', async () => {
    const boxes = Array.from({ length: 400 }, (_, at) => square(3 + (at % 5), 70, 70));
    expect((await runPlugin(plugin, macrosOn(140, 140, boxes))).legal).toBe(true);
  });

  it('restores a shaken tiling with no more movement than the shaking', async () => {
    const random = new Random(3);
    const boxes = Array.from({ length: 25 }, (_, i) =>
      square(10, 10 * (i % 5) + random.between(-2, 2), 10 * Math.floor(i / 5) + random.between(-2, 2)),
    );
    const input = macrosOn(50, 50, boxes);
    const { state, legal } = await runPlugin(plugin, input);
    expect(legal).toBe(true);
    expect(displacement(input.design, input.placement, state.placement).max).toBeLessThan(4);
  });

  it('names a macro that has no room', async () => {
    const { legal, failure } = await runPlugin(
      plugin,
      macrosOn(15, 15, [square(10, 0, 0), square(10, 5, 5)]),
    );
    expect(legal).toBe(false);
    expect(failure).toMatchObject({ code: 'no-room', message: expect.stringContaining('"m1"') });
  });
});

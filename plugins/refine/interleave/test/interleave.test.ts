import { Random } from '@cellwright/kernel';
import { copyPlacement, detailModel, weightedHpwl } from '@cellwright/model';
import { runPlugin, sampleDesign, testPlugin, tinyDesign } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';
import { Interleaver } from '../src/interleaver.js';
import { RowWindow } from '../src/window.js';

testPlugin(plugin, { options: { passes: 2, splits: 2 } });

function merges(a: number[], b: number[]): number[][] {
  if (a.length === 0 || b.length === 0) return [[...a, ...b]];
  return [
    ...merges(a.slice(1), b).map((rest) => [a[0], ...rest]),
    ...merges(a, b.slice(1)).map((rest) => [b[0], ...rest]),
  ];
}

test('equals the best of all merges, with pin offsets, white space and clusters', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 7 });
  fc.assert(
    fc.property(fc.nat(), widths, fc.nat(4), fc.integer({ min: 1, max: 2 }), (seed, row, spare, most) => {
      const { design, placement } = tinyDesign({ seed, spare, rows: [row, [2, 3]] });
      const [model, random] = [detailModel(design, placement), new Random(seed)];
      const window = new RowWindow(model, row.length);
      window.open(0, -1, row.length);
      window.cluster(1, most, random);
      const pieces = [...Array(window.pieces).keys()];
      const inB = pieces.map(() => random.next() < 0.5);
      const { start, pieceOf, siteWidth } = window;
      const [a, b] = [false, true].map((side) => pieces.filter((piece) => inB[piece] === side));
      const lengths = merges(a, b).map((order) => {
        const trial = copyPlacement(placement);
        let site = 0;
        for (const piece of order) {
          for (const cell of row.keys())
            if (pieceOf[cell] === piece) trial.x[cell] += (site - start[piece]) * siteWidth;
          site += start[piece + 1] - start[piece];
        }
        return weightedHpwl(design, trial);
      });

      const interleaver = new Interleaver(window);
      const change = interleaver.merge((piece) => inB[piece]);
      window.commit(interleaver.order);
      model.layout.check();
      expect(weightedHpwl(design, placement) + change).toBeCloseTo(Math.min(...lengths), 4);
      expect(weightedHpwl(design, model.layout.placement)).toBeCloseTo(Math.min(...lengths), 4);
    }),
    { seed: 1, numRuns: 200 },
  );
});

test('clusters end where the fewest nets cross', () => {
  const { design, placement } = tinyDesign({ seed: 3, spare: 0, rows: [Array(12).fill(2)] });
  const window = new RowWindow(detailModel(design, placement), 12);
  const crossing = (last: number) =>
    design.nets.weight.reduce((sum, weight, net) => {
      const cells = design.pins.cell.slice(design.nets.pinStart[net], design.nets.pinStart[net + 1]);
      return (
        sum +
        (cells.some((cell) => cell <= last) && cells.some((cell) => cell > last && cell < 12) ? weight : 0)
      );
    }, 0);
  window.open(0, -1, 12);
  window.cluster(3, 6, new Random(1));
  expect(crossing(window.pieceOf.lastIndexOf(0))).toBeCloseTo(Math.min(...[2, 3, 4, 5].map(crossing)));
});

test('shortens wires without taking a cell out of its row', async () => {
  const input = sampleDesign({ cells: 300, start: 'legal' });
  const { state } = await runPlugin(plugin, input);
  expect(state.placement.y).toEqual(input.placement.y);
  expect(weightedHpwl(input.design, state.placement)).toBeLessThan(
    0.95 * weightedHpwl(input.design, input.placement),
  );
});

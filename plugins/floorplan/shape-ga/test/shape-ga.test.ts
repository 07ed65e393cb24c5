import { Random } from '@cellwright/kernel';
import { cellsToPack } from '@cellwright/model';
import { runPlugin, sampleBlocks, testPlugin } from '@cellwright/testkit';
import { describe, expect, it } from 'vitest';
import { FreeSquares } from '../src/free-squares.js';
import { crossOver, decode, encode, mutate } from '../src/coding.js';
import { makeGrid } from '../src/grid.js';
import plugin from '../src/index.js';

const options = { population: 6, generations: 3 };
const mixed = { hard: 4, concave: 4 };

testPlugin(plugin, {
  options,
  designs: [
    sampleBlocks({ ...mixed, whitespace: 1 }),
    sampleBlocks({ ...mixed, soft: 2, prePlaced: 2, whitespace: 1 }),
    sampleBlocks({ hard: 1, whitespace: 3 }),
  ],
});

const order = (letters) => [...letters].map((letter) => 'ABCDE'.indexOf(letter));

describe('the coding', () => {
  it("gives the paper's examples", () => {
    const [first, second] = [encode(order('BDACE')), encode(order('EDCBA'))];
    expect([first, second]).toEqual([
      [2, 3, 1, 1, 1],
      [5, 4, 3, 2, 1],
    ]);
    expect(crossOver(first, second, 2).map(decode)).toEqual([order('BDECA'), order('EDABC')]);
  });

  it('mutates to orders only', () => {
    const random = new Random(1);
    for (let round = 0, genes = encode(order('BDACE')); round < 100; round++, genes = mutate(genes, random)) {
      expect(decode(genes).toSorted()).toEqual([0, 1, 2, 3, 4]);
    }
  });
});

describe('the free', () => {
  it('finds the places and degrees of Equation 1, across several words', () => {
    const { design } = sampleBlocks({ hard: 2, concave: 3 });
    const [columns, rows] = [70, 9];
    const grid = makeGrid(design, cellsToPack(design), { x0: 0, y0: 0, x1: columns, y1: rows }, [], {
      resolution: 96,
      turn: true,
      walled: true,
    });
    const [free, random, taken] = [new FreeSquares(grid), new Random(1), new Set()];
    const covered = (x, y) => x < 0 || y < 0 || x >= columns || y >= rows || taken.has(100 * y + x);
    const degree = ([x, y]) =>
      [-1, 0, 1].flatMap((i) => [-1, 0, 1].filter((j) => covered(x + i, y + j))).length;
    for (const stencil of grid.pieces.flatMap(({ stencils }) => stencils)) {
      const squares = (x, y) =>
        [...stencil.runs.keys()]
          .filter((at) => at % 3 === 0)
          .flatMap((at) =>
            Array.from({ length: stencil.runs[at + 2] }, (_, i) => [
              x + stencil.runs[at + 1] + i,
              y + stencil.runs[at],
            ]),
          );
      const [found, expected] = [[], []];
      for (let y = 0; y + stencil.rows <= rows; y++) {
        for (let x = 0; x + stencil.columns <= columns; x++) {
          const sum = squares(x, y).reduce((total, square) => total + degree(square), 0);
          if (sum > 0 && !squares(x, y).some(([u, v]) => covered(u, v))) expected.push([x, y, sum]);
          if ((free.places(stencil, y, x >> 5) >> x) & 1) found.push([x, y, free.adjacency(stencil, x, y)]);
        }
      }
      expect(found).toEqual(expected);
      const [x, y] = found[random.int(found.length)];
      free.cover(stencil, x, y);
      for (const [u, v] of squares(x, y)) taken.add(100 * v + u);
    }
  });
});

describe('shape-ga', () => {
  it('nests concave blocks in less room than their boxes take', async () => {
    const outcome = await runPlugin(plugin, sampleBlocks({ hard: 0, concave: 12, whitespace: -0.1 }), {
      options,
    });
    expect(outcome.violations).toEqual([]);
  });

  it('keeps out of the blocked part of a region', async () => {
    const { design, placement } = sampleBlocks({ ...mixed, whitespace: 1 });
    const blockages = [{ kind: 'hard', x0: 0, y0: 0, x1: 5.5, y1: 4.2 }];
    expect(
      (await runPlugin(plugin, { design: { ...design, blockages }, placement }, { options })).violations,
    ).toEqual([]);
  });

  it.each([0, 2])('makes its own die in a free region, with %d blocks off the grid', async (soft) => {
    const outcome = await runPlugin(plugin, sampleBlocks({ soft, whitespace: -0.9 }), {
      options: { ...options, region: 'free', resolution: 32 },
    });
    expect(outcome.violations).toEqual([]);
    expect(outcome.history[0].metrics.fill.value).toBeGreaterThan(0.7);
  });

  it('leaves out what does not fit, and says what would do', async () => {
    const outcome = await runPlugin(plugin, sampleBlocks({ hard: 12, whitespace: -0.1 }), { options });
    expect(outcome.failure).toMatchObject({
      code: 'outline-not-met',
      remedy: expect.stringContaining('would do'),
    });
    expect(outcome.violations).toMatchObject([
      { kind: 'outside-die', count: outcome.history[0].metrics.leftOut.value },
    ]);
  });
});

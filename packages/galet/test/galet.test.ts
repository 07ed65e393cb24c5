import type { Design } from '@cellwright/model';
import { expect, test } from 'vitest';
import { CutLines } from '../src/cut-lines.js';
import { slackGain } from '../src/gains.js';
import { Groups } from '../src/groups.js';
import { Tiling } from '../src/tiling.js';

test("the slack gain has the paper's four cases", () => {
  expect([slackGain(1, 2), slackGain(1, -2), slackGain(-3, 1), slackGain(-3, -2)]).toEqual([0, -4, 9, 5]);
});

/** The groups of a path from a fixed cell at (0, 0), through cells of area 1 at these heights, to one at (10, 0). */
function pathGroups(heights: number[], maxArea: number) {
  const y = Float64Array.of(0, ...heights, 0);
  const x = y.map((_, cell) => (10 * cell) / (y.length - 1));
  const cells = [...y.keys()];
  const of = Int32Array.from(cells, (cell) => (cell > heights.length ? -1 : cell - 1));
  const clusters = { of, units: heights.map((_, at) => [at + 1]) };
  const places = { x, y, areaOf: (unit: Iterable<number>) => [...unit].length };
  const groups = new Groups({ pins: { cell: cells } } as unknown as Design, places, clusters, maxArea);
  groups.addPathGroups({ pins: cells });
  return groups.units;
}

test('only a run that makes a detour, and fits a region, is a path group', () => {
  expect(pathGroups([0, 0, 0], 3)).toEqual([]);
  expect(pathGroups([0, 5, 5, 0], 2)).toEqual([[2, 3]]);
  expect(pathGroups([5, 5, 5], 3)).toEqual([[1, 2, 3]]);
  expect(pathGroups([5, 5, 5], 2)).toEqual([]);
});

test('a tiling finds unequal regions, and those that touch', () => {
  const edges = [0, 1, 4, 6];
  const tiling = new Tiling([0, 1, 2].map((at) => ({ x0: edges[at], y0: 0, x1: edges[at + 1], y1: 2 })));
  expect([-5, 0.5, 2.5, 5, 9].map((x) => tiling.at(x, 1))).toEqual([0, 0, 1, 2, 2]);
  expect(tiling.around.map((around) => around.toSorted())).toEqual([
    [0, 1],
    [0, 1, 2],
    [1, 2],
  ]);
});

test('a line that more nets cross costs more, unless nothing is flattened', () => {
  const tiling = Tiling.grid({ x0: 0, y0: 0, x1: 3, y1: 1 }, 1);
  const design = { nets: { count: 3, pinStart: [0, 2, 4, 6] }, pins: { cell: [0, 1, 0, 1, 0, 2] } };
  const lines = new CutLines(design, { tiling, x: [0.5, 1.5, 2.5], y: [0.5, 0.5, 0.5] }, 0);
  lines.renew(0);
  expect([...lines.cuts, lines.price(0.5, 1.5), lines.price(1.5, 2.5)]).toEqual([3, 1, 1, 1]);
  lines.renew(1);
  expect(lines.price(0.5, 1.5) / lines.price(1.5, 2.5)).toBeCloseTo(2);
});

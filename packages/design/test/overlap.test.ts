import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forEachOverlap } from '../src/index.js';
import { int, RUNS } from './support.js';

const columns = (boxes) =>
  Object.fromEntries(
    ['x0', 'y0', 'x1', 'y1'].map((key) => [key, Float64Array.from(boxes, (box) => box[key])]),
  );

const tame = fc.tuple(int(-20, 20), int(0, 12)).map(([from, size]) => [from, from + size]);
const far = fc.constantFrom(
  NaN,
  Infinity,
  -Infinity,
  1.7e308,
  -1.7e308,
  1e200,
  2e200,
  -1e15,
  1e15,
  5e-324,
  0,
  3,
);
const wild = fc.oneof(tame, tame, fc.tuple(far, far));

it.each([
  ['ordinary', tame],
  ['wild', wild],
])('reports each overlapping pair once, for %s coordinates', (_, span) => {
  const box = fc.tuple(span, span).map(([[x0, x1], [y0, y1]]) => ({ x0, y0, x1, y1 }));
  const property = fc.property(
    fc.array(box, { maxLength: 30, size: 'max' }),
    fc.constantFrom(0, 1e-5, 1),
    (boxes, slack) => {
      const meet = (a, b) =>
        Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0) > slack &&
        Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0) > slack;
      const expected = boxes.flatMap((a, i) =>
        boxes.flatMap((b, j) => (i < j && meet(a, b) ? [`${i} ${j}`] : [])),
      );
      const found = [];
      forEachOverlap(columns(boxes), slack, (a, b) => found.push(`${Math.min(a, b)} ${Math.max(a, b)}`) > 0);
      expect(found.sort()).toEqual(expected.sort());
    },
  );
  fc.assert(property, RUNS);
});

it('stops when the visitor says so', () => {
  let visits = 0;
  forEachOverlap(columns(Array(9).fill({ x0: 0, y0: 0, x1: 1, y1: 1 })), 0, () => ++visits < 3);
  expect(visits).toBe(3);
});

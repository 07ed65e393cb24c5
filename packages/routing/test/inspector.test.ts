import { expect, test } from 'vitest';
import { M2, madeUpChip } from '../../../test/support/made-up-chip.js';
import { Inspector, ShapeIndex, ShapeKind } from '../src/index.js';

test('a pad beside the joint of two segments makes wide metal with both', () => {
  const { design } = madeUpChip();
  const index = new ShapeIndex(design.die, 1000);
  const segments = [
    index.add(M2, 1000, 0, 1140, 2070, 0, ShapeKind.Wire),
    index.add(M2, 1000, 1930, 1140, 4000, 0, ShapeKind.Wire),
  ];
  const pad = index.add(M2, 1130, 1820, 1330, 2180, 0, ShapeKind.Access);
  const overlaps: number[] = [];
  new Inspector(design, index).addOverlaps(pad, segments, overlaps);
  expect(overlaps.map((shape) => index.rect(shape))).toContainEqual({
    x0: 1000,
    y0: 1820,
    x1: 1330,
    y1: 2180,
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DesignBuilder, Lanes, lineOfCells, NetPoints, PinDirection } from '@cellwright/model';

/** Rows of 100 sites, of which a blockage takes 40 to 60 in the lowest. */
function lanesOf(widths: number[], xs: number[] = [], rowCount = 2) {
  const builder = new DesignBuilder();
  widths.forEach((width, cell) =>
    builder.addCell({ name: `c${cell}`, width, height: 10, x: xs[cell], y: 10 }),
  );
  const rows = Array.from({ length: rowCount }, (_, row) => ({
    x: 0,
    y: 10 * row,
    height: 10,
    siteWidth: 1,
    sites: 100,
  }));
  const { design, placement } = builder.build({
    rows,
    blockages: [{ kind: 'hard', x0: 40, y0: 0, x1: 60, y1: 10 }],
  });
  return new Lanes(design, placement);
}

test('spreading steps over an obstacle', () => {
  const lanes = lanesOf([10, 10, 10, 10]);
  lanes.spread(0, [3, 2, 1, 0]);
  expect(lanes.capacity).toEqual([80, 100]);
  expect([...lanes.placement.x]).toEqual([85, 65, 25, 5]);
});

test('settling parts overlapping cells evenly, and leaves the others', () => {
  const lanes = lanesOf([10, 10, 10, 10], [-4, 40, 44, 70]);
  lanes.settle(1, [0, 1, 2, 3]);
  expect([...lanes.placement.x]).toEqual([0, 37, 47, 70]);
});

test('dealing snakes through the strips, and fills the lanes alike', () => {
  const widths = fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 100, maxLength: 200 });
  const property = fc.property(widths, fc.integer({ min: 1, max: 5 }), (sizes, strips) => {
    const lanes = lanesOf(sizes, [], 6);
    const pieces = lanes.deal([...sizes.keys()], strips);
    const snake = pieces[0].flatMap((_, strip) =>
      (strip % 2 ? pieces.toReversed() : pieces).flatMap((lane) => lane[strip]),
    );
    expect(snake).toEqual([...sizes.keys()]);
    const fill = lanes.load(snake) / 580;
    pieces.forEach((lane, at) =>
      expect(Math.abs(lanes.load(lane.flat()) - fill * lanes.capacity[at])).toBeLessThan(4),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a line has each movable cell once, and a net its driver first', () => {
  const builder = new DesignBuilder();
  builder.addNet('n');
  [1, NaN, 3, 4].forEach((x, cell) => {
    builder.addCell({ name: `c${cell}`, width: 0, height: 0, x, y: 0, fixed: cell === 1 });
    builder.addPin({ cell, direction: cell === 2 ? PinDirection.Output : PinDirection.Input });
  });
  const { design, placement } = builder.build();
  expect(lineOfCells(design, { 'cell-order': Int32Array.of(3, 1, 3, 9) })).toEqual([3, 0, 2]);
  const points = new NetPoints(design);
  expect([...points.x.subarray(0, points.gather(placement, 0))]).toEqual([3, 1, 4]);
});

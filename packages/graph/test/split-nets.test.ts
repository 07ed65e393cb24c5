import { DesignBuilder, hpwl, weightedHpwl } from '@cellwright/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { RectilinearTree, splitNets, treeLength } from '../src/index.js';

const point = fc.tuple(fc.integer({ min: 0, max: 50 }), fc.integer({ min: 0, max: 50 }));

function oneNet(points) {
  const builder = new DesignBuilder();
  const cells = points.map(([x, y], at) => builder.addCell({ name: `c${at}`, x, y, width: 0, height: 0 }));
  builder.addNet('n');
  for (const cell of cells) builder.addPin({ cell });
  return builder.build();
}

it('measures between the box and the spanning tree, and its parts join every pin', () => {
  const joinsAll = (points) => {
    const { design, placement } = oneNet(points);
    const [x, y] = [0, 1].map((axis) => points.map((at) => at[axis]));
    const length = treeLength(design, placement);
    expect(length).toBeGreaterThanOrEqual(hpwl(design, placement));
    expect(length).toBeLessThanOrEqual(new RectilinearTree().spanning(x, y, points.length));
    const { nets, pins } = splitNets(design, placement, 0);
    expect(new Set(pins.cell).size).toBe(points.length);
    expect(pins.count - nets.count).toBe(points.length - 1);
  };
  fc.assert(fc.property(fc.array(point, { minLength: 2, maxLength: 20 }), joinsAll), { seed: 1 });
});

it('feels a pin inside the box of its net', () => {
  const corners = [
    [0, 0],
    [10, 0],
    [0, 10],
    [0, 20],
    [20, 0],
  ];
  const { design, placement } = oneNet([...corners, [8, 8]]);
  const nearer = oneNet([...corners, [8, 1]]).placement;
  expect(hpwl(design, nearer)).toBe(hpwl(design, placement));
  const split = splitNets(design, nearer);
  expect(weightedHpwl(split, nearer)).toBeLessThan(weightedHpwl(split, placement));
});

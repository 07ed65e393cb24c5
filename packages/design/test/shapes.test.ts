import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CellKind,
  checkPlacement,
  DesignBuilder,
  designFeatures,
  polygonRects,
  resizeCells,
  shapeCorners,
  shapeRects,
} from '../src/index.js';

const L = [
  [0, 0],
  [3, 0],
  [3, 1],
  [1, 1],
  [1, 2],
  [0, 2],
].map(([x, y]) => ({ x, y }));
const ell = { kind: 'rectilinear', corners: L, rects: polygonRects(L) };

function floorplan(cells, shapes) {
  const builder = new DesignBuilder();
  cells.forEach((cell, index) => builder.addCell({ name: `b${index}`, kind: CellKind.Macro, ...cell }));
  builder.addNet('n');
  builder.addPin({ cell: 0, dx: 1, dy: -1 });
  const die = { x0: 0, y0: 0, x1: 6, y1: 6 };
  return builder.build({ die, shapes: new Map(shapes.entries()), rules: { macrosOnRows: false } });
}

/** The unit squares of the L, turned and mirrored one at a time. */
function squares({ x, y, orientation }) {
  const [width, height] = orientation & 4 ? [2, 3] : [3, 2];
  return [
    [0, 0],
    [1, 0],
    [2, 0],
    [0, 1],
  ]
    .map((square) => (orientation & 4 ? square.toReversed() : square))
    .map(
      ([u, v]) =>
        `${x + (orientation & 1 ? width - 1 - u : u)} ${y + (orientation & 2 ? height - 1 - v : v)}`,
    );
}

describe('block shapes', () => {
  it('overlap exactly when they share a unit square, in every orientation', () => {
    const place = fc.record({ x: fc.nat(2), y: fc.nat(2), orientation: fc.nat(7) });
    const property = fc.property(place, place, (a, b) => {
      const { design, placement } = floorplan(
        [a, b].map((at) => ({ width: 3, height: 2, ...at })),
        [ell, ell],
      );
      const clash = squares(a).some((square) => squares(b).includes(square));
      expect(checkPlacement(design, placement).map(({ kind }) => kind)).toEqual(clash ? ['overlap'] : []);
      const area = (rects) => rects.reduce((sum, r) => sum + (r.x1 - r.x0) * (r.y1 - r.y0), 0);
      expect(area(polygonRects(shapeCorners(design, placement, 0)))).toBe(
        area(shapeRects(design, placement, 0)),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    [4, 2, []],
    [4, 1.999, []],
    [4, 1.99, ['shape']],
    [2, 4, ['shape']],
    [5, 1.6, ['shape']],
  ])('judges a soft block of area 8 and aspect 1 to 2 at %d × %d', (width, height, kinds) => {
    const soft = { kind: 'soft', area: 8, minAspect: 1, maxAspect: 2 };
    const { design, placement } = floorplan([{ width: 2, height: 2, x: 0, y: 0 }], [soft]);
    const resized = resizeCells(design, new Map([[0, { width, height }]]));
    expect(checkPlacement(resized, placement).map(({ kind }) => kind)).toEqual(kinds);
    expect([resized.pins.dx[0], resized.pins.dy[0]]).toEqual([width / 2, -height / 2]);
    expect(designFeatures(design, placement)).toContain('soft-blocks');
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  areaUse,
  CellKind,
  designFeatures,
  findOverlappingRows,
  footprints,
  freeSegments,
  obstacleRects,
  sitesTaken,
  utilisation,
} from '../src/index.js';
import { build, int, pixels, rowsOf, RUNS } from './support.js';

const rect = fc
  .tuple(int(-4, 22), int(-4, 16), int(0, 14), int(0, 12))
  .map(([x0, y0, w, h]) => ({ x0, y0, x1: x0 + w, y1: y0 + h }));
const paint = ({ x0, y0, x1, y1 }) => pixels(x0, y0, x1 - x0, y1 - y0);

describe('freeSegments', () => {
  it('gives each site the owner that painting unit squares gives it, in runs as long as can be', () => {
    const property = fc.property(fc.array(rect, { maxLength: 3 }), rect, (obstacles, fence) => {
      const { design } = build([], {
        rows: rowsOf(4, 10, { x: 1 }),
        regions: [{ name: 'f', kind: 'fence', rects: [fence] }],
      });
      const [blocked, fenced] = [new Set(obstacles.flatMap(paint)), new Set(paint(fence))];
      const expected = design.rows.flatMap(({ x, y }) => {
        const owners = Array.from({ length: 10 }, (_, site) => {
          const squares = pixels(x + 2 * site, y, 2, 4);
          if (squares.some((at) => blocked.has(at))) return '#';
          return { 0: 'o', 8: 'f' }[squares.filter((at) => fenced.has(at)).length] ?? '#';
        });
        return [...owners.join('').matchAll(/o+|f+/g)].map(({ 0: run, index }) => ({
          x0: x + 2 * index,
          x1: x + 2 * (index + run.length),
          y0: y,
          sites: run.length,
          fence: run[0] === 'f' ? 0 : -1,
        }));
      });
      expect(freeSegments(design, obstacles)).toMatchObject(expected);
    });
    fc.assert(property, RUNS);
  });

  it('loses no site to rounding', () => {
    const rows = [{ x: 0.1, y: 0, height: 1.4, siteWidth: 0.19, sites: 30 }];
    const { design } = build([{ width: 0.57 }], { rows });
    expect(freeSegments(design, [{ x0: 1.43, x1: 2, y0: 0, y1: 1.4 }]).map(({ sites }) => sites)).toEqual([
      7, 20,
    ]);
    expect(sitesTaken(design, 0, 0.19)).toBe(3);
  });

  it('is blocked by hard blockages and by solid, placed, fixed cells with their halos', () => {
    const fixed = { x: 4, y: 4, fixed: true };
    const box = { x0: 0, y0: 0, x1: 1, y1: 1 };
    const { design, placement } = build(
      [fixed, { ...fixed, solid: false }, { fixed: true }, { x: 0, y: 0 }],
      {
        halos: new Map([[0, { left: 1, bottom: 2, right: 3, top: 4 }]]),
        blockages: [
          { kind: 'hard', ...box },
          { kind: 'soft', ...box },
        ],
      },
    );
    expect(obstacleRects(design, placement)).toMatchObject([box, { x0: 3, y0: 2, x1: 11, y1: 12 }]);
  });
});

describe('capacity', () => {
  it('rounds cells up to whole sites and rows, and counts each fence apart', () => {
    const { design, placement } = build(
      [
        { width: 3, height: 5 },
        { padding: 1 },
        { region: 0 },
        { solid: false },
        { fixed: true, x: 16, y: 12 },
      ],
      { regions: [{ name: 'f', kind: 'fence', rects: [{ x0: 0, y0: 0, x1: 8, y1: 4 }] }] },
    );
    expect(areaUse(design, freeSegments(design, obstacleRects(design, placement)))).toEqual([
      { fence: -1, cellArea: 64, paddingArea: 16, freeArea: 272 },
      { fence: 0, cellArea: 16, paddingArea: 0, freeArea: 32 },
    ]);
    expect(utilisation(design, placement)).toBe(80 / 304);
  });

  it('keeps the sizes of a design without rows', () => {
    const { design } = build([{ width: 3 }], { rows: [] });
    expect(footprints(design)).toEqual({ width: Float64Array.of(3), height: Float64Array.of(4) });
    expect(areaUse(design, [])).toEqual([{ fence: -1, cellArea: 12, paddingArea: 0, freeArea: 0 }]);
  });
});

it('finds overlapping rows exactly when two share a unit square', () => {
  const row = fc.record({
    x: int(0, 12),
    y: int(0, 12),
    height: int(1, 4),
    siteWidth: int(1, 2),
    sites: int(1, 4),
  });
  const property = fc.property(fc.array(row, { maxLength: 6 }), (rows) => {
    const squares = rows.flatMap((r) => pixels(r.x, r.y, r.sites * r.siteWidth, r.height));
    expect(findOverlappingRows(rows) !== undefined).toBe(new Set(squares).size < squares.length);
  });
  fc.assert(property, RUNS);
});

it.each([
  [[], [{}, { kind: CellKind.Macro, height: 12, fixed: true, x: 0, y: 0 }], {}],
  [['movable-macros'], [{ kind: CellKind.Macro, height: 12 }], {}],
  [['multi-row-cells'], [{ height: 8 }], {}],
  [['unplaced-ports'], [{ kind: CellKind.Port, fixed: true }], {}],
  [['fences'], [], { regions: [{ name: 'f', kind: 'fence', rects: [] }] }],
  [['mixed-row-heights'], [], { rows: [...rowsOf(1, 4), ...rowsOf(1, 4, { y: 4, height: 6 })] }],
])('finds the features %j', (expected, cells, settings) => {
  const { design, placement } = build(cells, settings);
  const layers = [{ name: 'metal1', kind: 'routing' }];
  const routable = { ...design, library: { ...design.library, layers } };
  expect([...designFeatures(routable, placement)]).toEqual(expected);
  expect(designFeatures(design, placement)).toEqual(new Set([...expected, 'no-routing-layers']));
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CellKind,
  checkFixedCells,
  checkPlacement,
  copyPlacement,
  describeViolations,
  lockCells,
  Orientation,
} from '../src/index.js';
import { build, faults, int, pixels, rowsOf, RUNS } from './support.js';

describe('checkPlacement', () => {
  it('agrees with painting unit squares, on subrows with a gap between rows', () => {
    const row = (x, y, sites) => ({ x, y, sites, height: 4, siteWidth: 2 });
    const rows = [row(0, 0, 5), row(10, 0, 5), row(0, 4, 10), row(1, 10, 9)];
    const floor = rows.map((r) => new Set(pixels(r.x, r.y, 2 * r.sites, 4)));
    const cell = fc.record({
      x: fc.oneof(
        int(-1, 20),
        int(0, 8).map((site) => 2 * site),
      ),
      y: fc.constantFrom(0, 0, 0, 4, 4, 4, 10, 3, 8),
      width: int(1, 5),
      height: fc.constantFrom(4, 4, 4, 8),
      fixed: fc.constantFrom(false, false, true),
      solid: fc.constantFrom(true, true, true, false),
    });
    const seen = new Set();
    const property = fc.property(fc.array(cell, { minLength: 1, maxLength: 4 }), (cells) => {
      const painted = cells.map((c) => pixels(c.x, c.y, c.width, c.height));
      const homeOf = (c, y) =>
        rows[floor.findIndex((r) => pixels(c.x, y, c.width, 4).every((at) => r.has(at)))];
      const seated = (c) =>
        homeOf(c, c.y) && homeOf(c, c.y + c.height - 4) && (c.x - homeOf(c, c.y).x) % 2 === 0;
      const clash = (a, b) =>
        cells[a].solid &&
        cells[b].solid &&
        !(cells[a].fixed && cells[b].fixed) &&
        painted[a].some((at) => painted[b].includes(at));
      const pairs = cells.flatMap((_, a) => cells.filter((_, b) => a < b && clash(a, b))).length;
      const astray = cells.filter((c) => !c.fixed && !seated(c)).length;

      const { design, placement } = build(cells, { rows });
      const found = Object.fromEntries(checkPlacement(design, placement).map((v) => [v.kind, v.count]));
      expect(found.overlap ?? 0).toBe(pairs);
      expect((found['off-row'] ?? 0) + (found['off-site'] ?? 0)).toBe(astray);
      seen.add(Object.keys(found).join());
    });
    fc.assert(property, { ...RUNS, numRuns: 1000 });
    expect([...seen]).toEqual(expect.arrayContaining(['', 'overlap', 'off-row', 'off-site']));
  });

  const at = (x, y, more = {}) => ({ x, y, ...more });
  const rails = {
    rows: rowsOf(4, 10).map((row, index) => ({
      ...row,
      orientation: index % 2 ? Orientation.FS : Orientation.N,
    })),
  };
  const left = { x0: 0, y0: 0, x1: 8, y1: 8 };
  const fence = { regions: [{ name: 'f', kind: 'fence', rects: [left, { x0: 8, y0: 0, x1: 12, y1: 4 }] }] };
  const halo = { halos: new Map([[0, { left: 0, bottom: 0, right: 2, top: 0 }]]) };
  const macro = { kind: CellKind.Macro };
  const free = { rules: { macrosOnRows: false } };

  it.each([
    ['a cell with no position', [{}], {}, ['unplaced']],
    ['a cell at infinity', [at(Infinity, 0)], {}, ['unplaced']],
    ['a cell very far away', [at(0, 1e300), at(0, 0), at(2, 0)], {}, ['off-row', 'overlap']],
    ['rounding noise', [at(1e-9, -1e-9), at(4 - 1e-9, 0)], {}, []],
    ['a quarter turn', [at(0, 0, { orientation: Orientation.E })], {}, ['turned']],
    ['an upright cell on a flipped row', [at(0, 4)], rails, ['wrong-rail']],
    ['a flipped and mirrored cell on a flipped row', [at(0, 4, { orientation: Orientation.S })], rails, []],
    ['a double-height cell on an upright row', [at(0, 8, { height: 8 })], rails, []],
    [
      'a double-height cell on a flipped row',
      [at(0, 4, { height: 8, orientation: Orientation.FS })],
      rails,
      ['wrong-rail'],
    ],
    ['a member across two boxes of its fence', [at(6, 0, { region: 0 })], fence, []],
    ['a member partly outside its fence', [at(6, 4, { region: 0 })], fence, ['fence']],
    ['a stranger in a fence', [at(6, 4)], fence, ['fence']],
    ['a stranger in a guide', [at(0, 0)], { regions: [{ name: 'g', kind: 'guide', rects: [left] }] }, []],
    ['a hard blockage', [at(6, 4)], { blockages: [{ kind: 'hard', ...left }] }, ['blockage']],
    [
      'an endless blockage',
      [at(6, 4)],
      { blockages: [{ kind: 'hard', ...left, y0: -Infinity, y1: Infinity }] },
      ['blockage'],
    ],
    ['a soft blockage', [at(6, 4)], { blockages: [{ kind: 'soft', ...left }] }, []],
    ['a cell in a halo', [at(0, 0, { ...macro, fixed: true }), at(4, 0)], halo, ['halo']],
    ['a macro in a halo', [at(0, 0, { ...macro, fixed: true }), at(4, 0, macro)], halo, []],
    ['a cell on padding', [at(2, 0, { padding: 1 }), at(6, 0)], {}, ['padding']],
    ['a cell beside padding', [at(2, 0, { padding: 1 }), at(8, 0)], {}, []],
    ['a free macro between rows', [at(0.5, 1.5, macro)], free, []],
    ['a free macro over the edge', [at(17, 0, macro)], free, ['outside-die']],
  ])('judges %s', (_, cells, settings, expected) => {
    expect(faults(cells, settings)).toEqual(expected);
  });

  it('blames a locked cell, but not one that the input fixed', () => {
    const { design, placement } = build([at(1, 0), at(9, 1, { fixed: true })]);
    expect(describeViolations(checkPlacement(lockCells(design, [0, 1]), placement))).toBe('1 off-site (c0)');
    expect([...design.cells.fixed]).toEqual([0, 1]);
  });

  it('stops counting in a pile, and says so', () => {
    const { design, placement } = build(Array(3000).fill(at(0, 0)));
    expect(describeViolations(checkPlacement(design, placement))).toBe(
      '1000+ overlap (c0 / c1, c0 / c2, c0 / c3, ...)',
    );
  });
});

it('finds fixed cells that moved, turned or vanished, but not one that got its first position', () => {
  const pinned = { x: 0, y: 0, fixed: true };
  const { design, placement } = build([pinned, pinned, pinned, pinned, { fixed: true }, { x: 0, y: 0 }]);
  const after = copyPlacement(placement);
  after.x.set([1, 0, NaN, 0, 5, 5]);
  after.orientation[1] = Orientation.FN;
  expect(checkFixedCells(design, placement, after)).toMatchObject([
    { kind: 'fixed-moved', cells: [0, 1, 2] },
  ]);
});

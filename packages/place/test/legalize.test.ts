import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  CellKind,
  checkPlacement,
  DesignBuilder,
  freeSegments,
  legalize,
  movableCells,
  Orientation,
  RowClusters,
  RowProblem,
} from '@cellwright/model';

const RUNS = 100;

function filler(problem) {
  const clusters = new RowClusters(problem, new Float64Array(problem.count).fill(1));
  return {
    cost: (item, segment) =>
      (problem.segments[segment].y0 - problem.y[item]) ** 2 + clusters.trial(item, segment),
    append: (item, segment) => clusters.append(item, segment),
    finish: () => clusters.finish(),
  };
}

function build(cells, settings) {
  const builder = new DesignBuilder();
  cells.forEach((cell, index) => builder.addCell({ name: `c${index}`, height: 4, x: 0, y: 0, ...cell }));
  return builder.build(settings);
}

const run = ({ design, placement }) =>
  legalize(design, placement, { filler, reach: 8, proceed: async () => true });

async function legalized(input) {
  const { placement, failure } = await run(input);
  expect(failure).toBeUndefined();
  expect(checkPlacement(input.design, placement)).toEqual([]);
  return placement;
}

const plainRows = (count, sites, extra = () => ({})) =>
  Array.from({ length: count }, (_, row) => ({
    x: 0,
    y: 4 * row,
    height: 4,
    siteWidth: 1,
    sites,
    ...extra(row),
  }));
const railed = (row) => ({ orientation: row % 2 ? Orientation.FS : Orientation.N });
const int = (min, max) => fc.integer({ min, max });

describe('RowClusters', () => {
  it('finds the optimum of exhaustive search, and its trials add up to it', () => {
    const cell = fc.record({ width: int(1, 3), x: int(-20, 160).map((x) => x / 10), weight: int(1, 5) });
    fc.assert(
      fc.property(fc.array(cell, { minLength: 1, maxLength: 5 }), (cells) => {
        const { design, placement } = build(cells, { rows: plainRows(1, 15) });
        const problem = new RowProblem(design, freeSegments(design, []), movableCells(design), placement);
        const weight = Float64Array.from(problem.cells, (index) => cells[index].weight);
        const cost = (item, site) => weight[item] * (site - problem.wantedSite(item, 0)) ** 2;
        const search = (item, from) => {
          if (item === cells.length) return from <= 15 ? 0 : Infinity;
          if (from >= 15) return Infinity;
          return Math.min(
            cost(item, from) + search(item + 1, from + problem.width[item]),
            search(item, from + 1),
          );
        };
        const clusters = new RowClusters(problem, weight);
        let trials = 0;
        cells.forEach((_, item) => {
          trials += clusters.trial(item, 0);
          clusters.append(item, 0);
          problem.assign(item, 0);
        });
        clusters.finish();
        problem.writeTo(placement);
        expect(checkPlacement(design, placement)).toEqual([]);
        expect(cells.reduce((sum, _, item) => sum + cost(item, problem.site[item]), 0)).toBeCloseTo(
          search(0, 0),
        );
        expect(trials).toBeCloseTo(search(0, 0));
      }),
      { seed: 1, numRuns: RUNS },
    );
  });
});

describe('legalize', () => {
  it('fills broken rows to the last site, from anywhere', async () => {
    // Each subrow is cut into cells, so a legal placement exists.
    const cell = fc.record({ sites: int(1, 7), short: int(0, 3), x: int(-20, 80), y: int(-10, 40) });
    const subrow = fc.record({ gap: int(0, 9), cells: fc.array(cell, { minLength: 1, maxLength: 6 }) });
    const floor = fc.array(fc.array(subrow, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 10 });
    await fc.assert(
      fc.asyncProperty(floor, fc.constantFrom(1, 0.19, 380), fc.boolean(), async (levels, site, piled) => {
        const [rows, cells] = [[], []];
        levels.forEach((subrows, level) => {
          let x = -3.3;
          for (const { gap, cells: pieces } of subrows) {
            const sites = pieces.reduce((sum, piece) => sum + piece.sites, 0);
            x += (gap / 4) * site;
            rows.push({
              x,
              y: 0.7 + 4.5 * level * site,
              height: 4 * site,
              siteWidth: site,
              sites,
              ...railed(level),
            });
            x += sites * site;
            for (const piece of pieces) {
              const at = piled ? {} : { x: piece.x * site, y: piece.y * site };
              cells.push({ width: (piece.sites - piece.short / 4) * site, height: 4 * site, ...at });
            }
          }
        });
        await legalized(build(cells, { rows }));
      }),
      { seed: 2, numRuns: RUNS },
    );
  });

  it('meets every rule at once, and then changes nothing', async () => {
    const cell = fc.record({
      width: fc.constantFrom(0, 0.5, 1, 2, 2.3, 4),
      height: fc.constantFrom(0, 3, 4, 4, 4, 4, 6, 8, 12),
      x: int(-300, 900).map((x) => x / 10),
      y: int(-300, 900).map((y) => y / 10),
      orientation: int(0, 7),
      padding: fc.constantFrom(0, 0, 1),
      region: fc.constantFrom(-1, -1, -1, -1, -1, -1, -1, -1, -1, 0),
      solid: fc.constantFrom(true, true, true, false),
    });
    const halo = { left: 1.5, bottom: 1, right: 0.5, top: 2 };
    const macro = fc.record({
      width: int(3, 9),
      height: int(3, 11),
      x: int(-9, 70),
      y: int(-9, 70),
      orientation: int(0, 7),
    });
    const inputs = [
      fc.array(cell, { minLength: 20, maxLength: 60 }),
      fc.tuple(macro, macro),
      fc.boolean(),
      fc.boolean(),
    ];
    await fc.assert(
      fc.asyncProperty(...inputs, async (cells, macros, macrosOnRows, mixed) => {
        const rows = plainRows(16, 60, (row) => ({
          ...railed(row),
          ...(mixed && row > 11 && { x: 0.25, siteWidth: 1.5, sites: 40 }),
        }));
        if (mixed) rows.push({ x: 0, y: 64, height: 8, siteWidth: 1, sites: 60 });
        const obstacle = { width: 9.5, height: 7, x: 40.2, y: 30.5, fixed: true };
        const input = build(
          [obstacle, ...macros.map((block) => ({ ...block, kind: CellKind.Macro })), ...cells],
          {
            rows,
            halos: new Map([
              [0, halo],
              [1, halo],
            ]),
            blockages: [{ kind: 'hard', x0: 10.5, y0: 41, x1: 14, y1: 50 }],
            regions: [{ name: 'f', kind: 'fence', rects: [{ x0: 0, y0: 0, x1: 30.5, y1: 26 }] }],
            rules: { macrosOnRows },
          },
        );
        const placement = await legalized(input);
        cells.forEach(({ orientation }, index) =>
          expect(placement.orientation[index + 3] & 1).toBe(orientation & 1),
        );
        expect(await legalized({ design: input.design, placement })).toEqual(placement);
      }),
      { seed: 3, numRuns: RUNS },
    );
  });

  it('puts a tall cell at the nearest place where its rails match', async () => {
    const input = build([{ width: 3, height: 8, x: 5.2, y: 5 }], { rows: plainRows(6, 20, railed) });
    expect(await legalized(input)).toMatchObject({ x: Float64Array.of(5), y: Float64Array.of(8) });
  });

  it('packs macros into a corner when their nearest places leave no room', async () => {
    const macro = { width: 10, height: 8, x: 5, y: 0, kind: CellKind.Macro };
    const { x } = await legalized(build([macro, macro], { rows: plainRows(2, 20) }));
    expect([...x]).toEqual([0, 10]);
  });

  it('makes room by a ripple, in which no cell goes further than the next row', async () => {
    const cells = Array.from({ length: 30 * 5 }, (_, index) => ({
      width: 2,
      x: 2 * (index % 5),
      y: 4 * Math.floor(index / 5),
    }));
    cells[cells.length - 1].y = 0;
    const input = build(cells, { rows: plainRows(30, 10) });
    const { y } = await legalized(input);
    expect(
      Math.max(...y.map((value, cell) => Math.abs(value - input.placement.y[cell]))),
    ).toBeLessThanOrEqual(8);
  });

  it.each([
    ['one point', { x: 300, y: 200 }],
    ['a point far outside', { x: -1e12, y: 1e15 }],
  ])('spreads thousands of cells from %s over rows that they fill', async (_, at) => {
    const cells = Array.from({ length: 6000 }, (_, index) => ({
      width: 2 + (index % 5),
      height: index % 25 === 0 ? 8 : 4,
      ...at,
    }));
    await legalized(build(cells, { rows: plainRows(60, 410, railed) }));
  });

  it('names the fence that has no room', async () => {
    const regions = [{ name: 'tiny', kind: 'fence', rects: [{ x0: 0, y0: 0, x1: 3, y1: 8 }] }];
    const { failure } = await run(build([{ width: 4, region: 0 }], { rows: plainRows(2, 20), regions }));
    expect(failure.message).toMatch(/fence "tiny" for cell "c0"/);
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  CellKind,
  checkPlacement,
  copyPlacement,
  DesignBuilder,
  detailModel,
  hpwl,
  HUGE_NET_DEGREE,
  improveInPasses,
  NetBoxes,
  netHpwl,
  NetPulls,
  Orientation,
  orientationOnRow,
  RowLayout,
  sweepDisturbedCells,
} from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

const SEATED = 8;

/** Subrows, a gap between rows, two heights and site widths, a fence, a blockage, a halo and a tall cell. */
function awkwardDesign(nets: number[][] = []) {
  const builder = new DesignBuilder();
  const { N, FS } = Orientation;
  const cells = [
    { x: 0, y: 0, width: 2 },
    { x: 2, y: 0, width: 2.5 },
    { x: 9, y: 0, width: 1 },
    { x: 15, y: 0, width: 3 },
    { x: 4.5, y: 4, width: 2, orientation: FS, padding: 1 },
    { x: 20.5, y: 4, width: 2, orientation: FS, region: 0 },
    { x: 3, y: 10, width: 3, height: 6 },
    { x: 7, y: 10, width: 1 },
  ];
  cells.forEach((cell, at) => builder.addCell({ name: `c${at}`, height: 4, ...cell }));
  builder.addCell({ name: 'tall', x: 10, y: 0, width: 2, height: 8 });
  const macro = builder.addCell({
    name: 'macro',
    kind: CellKind.Macro,
    fixed: true,
    x: 17,
    y: 10,
    width: 2,
    height: 6,
  });
  builder.addCell({ name: 'overhanging', x: 0.5, y: 4, width: 1, height: 4, orientation: FS, padding: 1 });
  nets.forEach((members, net) => {
    builder.addNet(`n${net}`, net % 4);
    members.forEach((cell, pin) => builder.addPin({ cell, dx: ((pin + net) % 3) / 4, dy: (pin % 4) - 1.5 }));
  });
  return builder.build({
    rows: [
      { x: 0, y: 0, height: 4, siteWidth: 1, sites: 13, orientation: N },
      { x: 14, y: 0, height: 4, siteWidth: 1, sites: 12, orientation: N },
      { x: 0.5, y: 4, height: 4, siteWidth: 1, sites: 26, orientation: FS },
      { x: 1, y: 10, height: 6, siteWidth: 2, sites: 12, orientation: N },
    ],
    regions: [{ name: 'fence', kind: 'fence', rects: [{ x0: 19.5, y0: 4, x1: 26.5, y1: 8 }] }],
    blockages: [{ kind: 'hard', x0: 22, y0: 0, x1: 23.5, y1: 2 }],
    halos: new Map([[macro, { left: 2, right: 1, bottom: 0, top: 0 }]]),
  });
}

function weighted(design: Design, placement: Placement): number {
  return design.nets.weight.reduce((sum, weight, net) => sum + weight * netHpwl(design, placement, net), 0);
}

function moved(placement: Placement, cell: number, x: number, y: number, orientation: number): Placement {
  const trial = copyPlacement(placement);
  [trial.x[cell], trial.y[cell], trial.orientation[cell]] = [x, y, orientation];
  return trial;
}

const anyCell = fc.nat(SEATED - 1);
const anyNets = fc.array(fc.array(fc.nat(10), { maxLength: 7 }), { maxLength: 14, size: 'max' });
const anyPlace = fc.tuple(anyCell, fc.nat(25), fc.nat(12), fc.nat(7));
const seeded = { seed: 1, numRuns: 60 };

describe('RowLayout', () => {
  test('seats the plain cells only, and gives back what it was given', () => {
    const { design, placement } = awkwardDesign();
    const layout = new RowLayout(design, placement);
    expect(checkPlacement(design, placement)).toEqual([]);
    expect([...layout.cells]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
    expect(layout.toPlacement()).toEqual(placement);
  });

  test('agrees with a map of the sites and with the legality check through moves and swaps', () => {
    const steps = fc.array(fc.tuple(anyCell, anyCell, fc.nat(99), fc.integer({ min: -1, max: 12 })), {
      minLength: 30,
    });
    fc.assert(
      fc.property(steps, (steps) => {
        const { design, placement } = awkwardDesign();
        const layout = new RowLayout(design, placement);
        for (const [cell, other, pick, site] of steps) {
          const segment = pick % layout.index.segments.length;
          const { sites, row, x0, y0 } = layout.index.segments[segment];
          const owners = new Array(sites).fill(-1);
          for (const each of layout.cells) {
            if (layout.segment[each] === segment) owners.fill(each, layout.site[each], layout.end(each));
          }
          expect(owners.map((_, at) => layout.cellAt(segment, at))).toEqual(owners);
          expect(layout.index.segmentNear(layout.index.levelNear(y0 + 1), x0)).toBe(segment);
          const wanted = Array.from({ length: layout.widthIn(segment, cell) }, (_, at) => owners[site + at]);
          const free =
            layout.accepts(segment, cell) && wanted.every((owner) => owner === -1 || owner === cell);
          expect(layout.canMove(cell, segment, site)).toBe(free);
          if (free) {
            layout.move(cell, segment, site);
            expect(layout.placement.orientation[cell]).toBe(orientationOnRow(design, cell, row, 0));
          }
          if (layout.canSwap(cell, other)) layout.swap(cell, other);
          layout.check();
          expect(checkPlacement(design, layout.placement)).toEqual([]);
        }
      }),
      seeded,
    );
  });

  test('check names a cell that was dropped on another', () => {
    const { design, placement } = awkwardDesign();
    const layout = new RowLayout(design, placement);
    layout.move(2, 0, 1);
    expect(() => layout.check()).toThrow(/"c0" overlaps/);
  });
});

describe('NetBoxes', () => {
  const proposal = fc.uniqueArray(anyPlace, { selector: ([cell]) => cell, maxLength: 4 });
  const proposals = fc.array(fc.tuple(proposal, fc.boolean()), { minLength: 10 });

  test.each([
    ['equals a fresh measurement', []],
    [
      'is never below a fresh measurement with a huge net',
      [[], Array.from({ length: 2 * HUGE_NET_DEGREE }, (_, pin) => pin % 8)],
    ],
  ])('%s', (_, extra: number[][]) => {
    fc.assert(
      fc.property(anyNets, proposals, (nets, proposals) => {
        const start = awkwardDesign([...extra, ...nets]);
        const boxes = new NetBoxes(start.design, start.placement);
        let { placement } = start;
        for (const [places, keep] of proposals) {
          for (const place of places) boxes.propose(...place);
          const trial = places.reduce((so, place) => moved(so, ...place), placement);
          const excess = boxes.total + boxes.change() - weighted(start.design, trial);
          expect(extra.length > 0 ? Math.min(0, excess) : excess).toBeCloseTo(0, 9);
          if (keep) placement = trial;
          boxes[keep ? 'commit' : 'discard']();
        }
        boxes.refresh();
        expect(boxes.total).toBeCloseTo(weighted(start.design, placement), 9);
      }),
      seeded,
    );
  });
});

test('NetPulls prices a lone move exactly, and its region holds just the best places', () => {
  fc.assert(
    fc.property(anyNets, fc.array(anyPlace, { minLength: 8 }), (nets, places) => {
      const { design, placement } = awkwardDesign(nets);
      const boxes = new NetBoxes(design, placement);
      const pulls = new NetPulls(boxes);
      for (const [cell, x, y, code] of places) {
        const own = boxes.placement.orientation[cell];
        const at = (x: number, y: number, turn = 0) =>
          weighted(design, moved(boxes.placement, cell, x, y, own ^ turn));
        expect(pulls.change(cell, x, y, own ^ (code & 2))).toBeCloseTo(at(x, y, code & 2) - boxes.total, 9);
        pulls.findOptimalRegion(cell);
        const { x0, y0, x1, y1 } = pulls.region;
        if (x0 === -Infinity) expect(at(x, y)).toBeCloseTo(boxes.total, 9);
        else {
          expect(at(x1, y1)).toBeCloseTo(at(x0, y0), 9);
          const beyond = [at(x0 - 0.1, y0), at(x1 + 0.1, y0), at(x0, y0 - 0.1), at(x0, y1 + 0.1)];
          expect(Math.min(...beyond)).toBeGreaterThan(at(x0, y0) + 0.01);
        }
        boxes.propose(cell, x, y, own ^ (code & 3));
        boxes.commit();
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});

describe('moves and passes', () => {
  const { design, placement } = awkwardDesign([[], [0, 3], [1, 8]]);

  test('a step is kept only if it shortens the wires', () => {
    const { layout, boxes, moves } = detailModel(design, placement);
    moves.add(1, 0, 3);
    expect(moves.commitIfShorter()).toBe(true);
    moves.add(1, 0, 2);
    expect(moves.commitIfShorter()).toBe(false);
    expect(layout.site[1]).toBe(3);
    expect(boxes.total).toBe(weighted(design, layout.placement));
  });

  const creepRight = (options: { passes: number; minGain: number }, going: boolean, curve: number[] = []) =>
    improveInPasses(
      {
        design,
        state: { placement },
        options,
        proceed: async () => going,
        emit: ({ values }) => curve.push(values.hpwl),
      },
      (model) =>
        sweepDisturbedCells(model, (cell) => {
          const { layout, moves } = model;
          if (!layout.canMove(cell, layout.segment[cell], layout.site[cell] + 1)) return;
          moves.add(cell, layout.segment[cell], layout.site[cell] + 1);
          moves.commitIfShorter();
        }),
    );

  test('passes end at their number, at the least gain, or at the time limit', async () => {
    const curve: number[] = [];
    const two = await creepRight({ passes: 2, minGain: 0 }, true, curve);
    expect(curve).toEqual([expect.any(Number), hpwl(design, two.placement)]);
    // c1 crosses a gap of four sites, and the fifth pass finds nothing.
    expect((await creepRight({ passes: 99, minGain: 0 }, true)).metrics).toEqual({ passes: 5, moves: 4 });
    expect((await creepRight({ passes: 99, minGain: 0.5 }, true)).metrics.passes).toBe(1);
    expect((await creepRight({ passes: 99, minGain: 0 }, false)).placement).toEqual(placement);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { checkMetal, DesignBuilder, NetUse, ROUTES, WiringBuilder } from '../src/index.js';
import type { Design, Layer, Master, Rect } from '../src/index.js';
import { edgeLength, outlineOf, unionArea, widestRects } from '../src/metal/region.js';
import { int, pixels, RUNS } from './support.js';

const M1 = 0;
const CUT = 1;
const M2 = 2;
type Box = [net: number, layer: number, x0: number, y0: number, x1: number, y1: number];

const shape = (layer: string, x0: number, y0: number, x1: number, y1: number) => ({ layer, x0, y0, x1, y1 });
const pin = (name: string, x: number, more = {}) => ({
  ...({ name, direction: 0, use: 'signal', dx: 0, dy: 0 } as const),
  shapes: [shape('m1', x, 0, x + 10, 10)],
  ...more,
});
const GATE: Master = {
  name: 'gate',
  kind: 'core',
  width: 100,
  height: 60,
  symmetry: 0,
  pins: [
    pin('A', 0, { gateArea: 100 }),
    pin('Y', 30, { diffusionArea: 100 }),
    pin('VDD', 60, { use: 'power' }),
  ],
  obstructions: [shape('m1', 0, 40, 100, 50)],
};

function wiringOf(boxes: Box[]) {
  const wiring = new WiringBuilder();
  for (const [net, layer, x0, y0, x1, y1] of boxes) wiring.addPatch({ net, layer, x0, y0, x1, y1 });
  return wiring.build();
}

/** With `gates`, net 0 is to join pin Y of a gate at (0, 500) to pin A of one at (800, 500). */
function layout(m1: Partial<Layer> = {}, { gates = false, cut = {}, more = {} as Partial<Design> } = {}) {
  const builder = new DesignBuilder();
  builder.addNet('a');
  if (gates)
    for (const [cell, x] of [0, 800].entries()) {
      builder.addCell({ name: `g${cell}`, master: 0, width: 100, height: 60, x, y: 500 });
      builder.addPin({ cell, masterPin: 1 - cell });
    }
  builder.addNet('b');
  const layers: Layer[] = [
    { name: 'm1', kind: 'routing', width: 10, spacing: 10, ...m1 },
    { name: 'cut', kind: 'cut', width: 6, spacing: 8, ...cut },
    { name: 'm2', kind: 'routing', width: 10, spacing: 10 },
  ];
  const nonDefaultRules = [{ name: 'roomy', layers: new Map([[M1, { width: 10, spacing: 30 }]]), vias: [] }];
  const library = { masters: [GATE], sites: [], layers, nonDefaultRules, manufacturingGrid: 1 };
  const built = builder.build({ die: { x0: 0, y0: 0, x1: 1000, y1: 1000 }, library });
  return { design: { ...built.design, ...more }, placement: built.placement, artifacts: {} };
}

const kinds = (boxes: Box[], placed = layout()) =>
  checkMetal(placed, wiringOf(boxes)).faults.map(({ kind }) => kind);

/** Net 0 leaves the first gate on m1, hops to m2 at x = 40 and comes down at x = `down`. */
const hop = (down: number): Box[] => [
  [0, CUT, 32, 502, 38, 508],
  [0, M2, 30, 500, down + 10, 510],
  [0, CUT, down + 2, 502, down + 8, 508],
  [0, M1, down, 500, 810, 510],
];

describe('spacing', () => {
  const wire: Box = [0, M1, 100, 100, 200, 110];

  it('names the layer, the place and the nets', () => {
    const routes = wiringOf([wire, [1, M1, 150, 119, 300, 129]]);
    expect(checkMetal(layout(), routes).faults).toEqual([
      { kind: 'spacing', ...shape('m1', 150, 110, 200, 119), names: ['a', 'b'], nets: [0, 1] },
    ]);
    expect(ROUTES.check?.(routes, layout())).toMatchObject({
      violations: [{ kind: 'spacing', count: 1, examples: ['a / b on m1 at (150, 110)'] }],
      measures: { 'routing.violations': 1, 'routing.shorts': 0 },
    });
  });

  it('measures corners along the diagonal, and finds a notch unless it is filled', () => {
    expect(kinds([wire, [1, M1, 206, 118, 300, 128]])).toEqual([]);
    expect(kinds([wire, [1, M1, 206, 117, 300, 127]])).toEqual(['spacing']);
    const notch: Box[] = [wire, [0, M1, 100, 115, 200, 125], [0, M1, 100, 100, 110, 125]];
    expect(kinds(notch)).toEqual(['spacing']);
    expect(kinds([...notch, [0, M1, 100, 110, 200, 115]])).toEqual([]);
  });

  it('finds wide metal that is made of narrow boxes, beside a run that is made of short ones', () => {
    const spacings = [
      [10, 10],
      [10, 20],
    ];
    const placed = layout({ spacingTable: { widths: [0, 15], runLengths: [0, 50], spacings } });
    const twin: Box = [0, M1, 100, 90, 200, 100];
    const run = (length: number): Box[] => [
      [1, M1, 100, 125, 130, 135],
      [1, M1, 130, 125, 100 + length, 135],
    ];
    expect(kinds([wire, ...run(51)], placed)).toEqual([]);
    expect(kinds([wire, twin, ...run(50)], placed)).toEqual([]);
    expect(kinds([wire, twin, ...run(51)], placed)).toEqual(['wide-spacing']);
  });

  it('keeps the room ahead of a line end, and only beside a parallel edge if the rule says so', () => {
    const rule = { spacing: 20, width: 15, within: 5 };
    const ahead: Box[] = [wire, [1, M1, 215, 0, 235, 300]];
    expect(kinds(ahead, layout({ lineEnds: [rule] }))).toEqual(['line-end']);
    expect(kinds(ahead, layout({ lineEnds: [{ ...rule, width: 10 }] }))).toEqual([]);
    const guarded = layout({
      lineEnds: [{ ...rule, parallelEdge: { spacing: 12, within: 10, bothSides: false } }],
    });
    expect(kinds(ahead, guarded)).toEqual([]);
    expect(kinds([...ahead, [1, M1, 100, 120, 235, 140]], guarded)).toEqual(['line-end']);
  });

  it("keeps a net's own rule", () => {
    const placed = layout();
    const design = { ...placed.design, nets: { ...placed.design.nets, rule: Int32Array.of(-1, 0) } };
    expect(kinds([wire, [1, M1, 100, 139, 200, 149]], { ...placed, design })).toEqual([
      'non-default-spacing',
    ]);
  });

  it('agrees with a search of every pair of unit squares', () => {
    const box = fc.tuple(int(0, 14), int(0, 14), int(1, 6), int(1, 6));
    const placed = layout({ width: 0, spacing: 3 });
    fc.assert(
      fc.property(fc.array(box, { minLength: 2, maxLength: 5 }), (boxes) => {
        const filled = new Set(boxes.flatMap((one) => pixels(...one)));
        const squares = [...filled].map((key) => key.split(',').map(Number));
        // Two squares face each other if they do not touch and the box round them holds no other.
        const tooNear = squares.some(([x, y]) =>
          squares.some(([u, v]) => {
            const distance = Math.hypot(Math.max(0, Math.abs(u - x) - 1), Math.max(0, Math.abs(v - y) - 1));
            if (distance === 0 || distance >= 3) return false;
            const around = pixels(Math.min(x, u), Math.min(y, v), Math.abs(u - x) + 1, Math.abs(v - y) + 1);
            return around.filter((key) => filled.has(key)).length === 2;
          }),
        );
        const found = kinds(
          boxes.map(([x, y, w, h]) => [0, M1, x, y, x + w, y + h]),
          placed,
        );
        expect(found.includes('spacing')).toBe(tooNear);
      }),
      RUNS,
    );
  });
});

describe('shapes', () => {
  it.each<[string, Partial<Layer>, Box[]]>([
    ['width', {}, [[0, M1, 0, 0, 100, 9]]],
    [
      'width',
      {},
      [
        [0, M1, 0, 0, 20, 20],
        [0, M1, 14, 14, 40, 40],
      ],
    ],
    [
      'area',
      { minArea: 301 },
      [
        [0, M1, 0, 0, 20, 10],
        [0, M1, 10, 0, 30, 10],
      ],
    ],
    [
      'step',
      { minStep: { length: 5, maxEdges: 1 } },
      [
        [0, M1, 0, 0, 40, 20],
        [0, M1, 0, 0, 37, 23],
      ],
    ],
    [
      'hole',
      { minHoleArea: 101 },
      [
        [0, M1, 0, 0, 30, 10],
        [0, M1, 0, 20, 30, 30],
        [0, M1, 0, 0, 10, 30],
        [0, M1, 20, 0, 30, 30],
      ],
    ],
    ['off-grid', {}, [[0, M1, 0.5, 0, 20, 10]]],
    ['wire-outside-die', {}, [[0, M1, -1, 0, 20, 10]]],
    [
      'enclosure',
      {},
      [
        [0, M1, 0, 0, 20, 10],
        [0, CUT, 2, 2, 8, 8],
      ],
    ],
    [
      'cut-spacing',
      {},
      [
        [0, M1, 0, 0, 40, 10],
        [0, M2, 0, 0, 40, 10],
        [0, CUT, 2, 2, 8, 8],
        [0, CUT, 15, 2, 21, 8],
      ],
    ],
  ])('finds a fault of %s', (kind, rules, boxes) => {
    expect(kinds(boxes, layout(rules))).toEqual([kind]);
  });

  it('takes an enclosure either way round, and from any metal', () => {
    const placed = layout({}, { cut: { enclosures: [{ side: 'below', overhangs: [2, 5] }] } });
    const via: Box[] = [
      [0, CUT, 12, 12, 18, 18],
      [0, M2, 10, 10, 20, 20],
      [0, M1, 10, 10, 20, 20],
    ];
    expect(kinds(via, placed)).toEqual(['enclosure']);
    expect(kinds([...via, [0, M1, 10, 7, 20, 23]], placed)).toEqual([]);
    expect(kinds([...via, [0, M1, 7, 10, 23, 20]], placed)).toEqual([]);
  });

  it('measures a union as its unit squares do', () => {
    const box = fc.tuple(int(0, 8), int(0, 8), int(1, 6), int(1, 6));
    const squaresOf = ({ x0, y0, x1, y1 }: Rect) => pixels(x0, y0, x1 - x0, y1 - y0);
    fc.assert(
      fc.property(fc.array(box, { minLength: 1, maxLength: 6 }), (boxes) => {
        const rects = boxes.map(([x0, y0, w, h]) => ({ x0, y0, x1: x0 + w, y1: y0 + h }));
        const filled = new Set(rects.flatMap(squaresOf));
        const squares = [...filled].map((key) => key.split(',').map(Number));
        const bare = squares.flatMap(([x, y]) => [
          `${x - 1},${y}`,
          `${x + 1},${y}`,
          `${x},${y - 1}`,
          `${x},${y + 1}`,
        ]);
        expect(unionArea(rects)).toBe(filled.size);
        expect(outlineOf(rects).reduce((sum, edge) => sum + edgeLength(edge), 0)).toBe(
          bare.filter((key) => !filled.has(key)).length,
        );
        const wide = squares
          .map(([x, y]) => pixels(x, y, 3, 3))
          .filter((all) => all.every((key) => filled.has(key)));
        expect(new Set(widestRects(rects, 2).flatMap(squaresOf))).toEqual(new Set(wide.flat()));
      }),
      RUNS,
    );
  });
});

describe('connections', () => {
  const placed = layout({}, { gates: true });

  it('follows cuts from pin to pin', () => {
    expect(kinds(hop(700), placed)).toEqual([]);
    expect(checkMetal(placed, wiringOf(hop(700).slice(1))).faults).toMatchObject([
      { kind: 'open', layer: 'm1', names: ['a', 'g0/Y'], nets: [0] },
    ]);
  });

  it("finds a wire on another net, on an open pin, on a supply, on a cell's metal and on a blockage", () => {
    const named = (box: Box, where = placed) =>
      checkMetal(where, wiringOf([...hop(700), box])).faults.map(({ kind, names }) => [kind, ...names]);
    expect(named([1, M2, 300, 400, 310, 500])).toEqual([['short', 'a', 'b']]);
    expect(named([1, M1, 0, 400, 10, 505])).toEqual([['short', 'b', 'g0/A']]);
    expect(named([1, M1, 60, 400, 70, 505])).toEqual([['short', 'b', 'power']]);
    expect(named([1, M1, 0, 550, 10, 600])).toEqual([['obstruction', "a cell's own metal", 'b']]);
    const blocked = layout({}, { gates: true, more: { obstructions: [shape('m2', 0, 0, 50, 50)] } });
    expect(named([1, M2, 50, 0, 60, 50], blocked)).toEqual([]);
    expect(named([1, M2, 49, 0, 60, 50], blocked)).toEqual([['obstruction', 'a blockage', 'b']]);
  });

  it('lists the supply pins that the grid misses, apart from the faults', () => {
    const rail: Box[] = [
      [0, M1, 60, 450, 870, 460],
      [0, M1, 60, 450, 70, 505],
      [0, M1, 860, 450, 870, 505],
    ];
    const nets = [{ name: 'VDD', use: NetUse.Power, pins: [{ cell: '*', pin: 'VDD' }] }];
    const report = (boxes: Box[]) =>
      checkMetal(
        layout({}, { gates: true, more: { special: { nets, wiring: wiringOf(boxes) } } }),
        wiringOf(hop(700)),
      );
    expect(report(rail)).toMatchObject({ faults: [], supplyOpens: [] });
    expect(report(rail.slice(0, 2))).toMatchObject({
      faults: [],
      supplyOpens: [{ names: ['VDD', 'g1/VDD'] }],
    });
  });

  it('weighs the metal that hangs on a gate before the driver is joined to it', () => {
    const limits = [
      [0, 20],
      [100, 1000],
    ] as const;
    const ruled = layout({ antennas: [{ measure: 'area', cumulative: false, limits }] }, { gates: true });
    expect(kinds(hop(610), ruled)).toEqual([]);
    expect(checkMetal(ruled, wiringOf(hop(600))).faults).toMatchObject([
      { kind: 'antenna', layer: 'm1', nets: [0], antenna: { pins: [1], ratio: 21, limit: 20 } },
    ]);
    const direct: Box[] = [
      [0, M1, 30, 450, 810, 460],
      [0, M1, 30, 450, 40, 505],
      [0, M1, 800, 450, 810, 505],
    ];
    expect(kinds(direct, ruled)).toEqual([]);
  });

  it('says which rules of the layers in use it does not check', () => {
    const ruled = layout({ unkeptRules: ['MINIMUMCUT'] });
    expect(checkMetal(ruled, wiringOf([[0, M2, 0, 0, 10, 10]])).caveats).toEqual([]);
    expect(checkMetal(ruled, wiringOf([[0, M1, 0, 0, 10, 10]])).caveats).toEqual([
      expect.stringContaining('MINIMUMCUT (m1)'),
    ]);
  });
});

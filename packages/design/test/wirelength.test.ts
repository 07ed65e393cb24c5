import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  copyPlacement,
  DesignBuilder,
  displacement,
  hpwl,
  netDegree,
  Orientation,
  orientedX,
  orientedY,
  ORIENTATION_NAMES,
  parseOrientation,
} from '../src/index.js';
import { build, int, RUNS } from './support.js';

/** LEF/DEF: W is a quarter turn anticlockwise, and each F form is its plain form mirrored in the y axis. */
const MATRICES = {
  N: [1, 0, 0, 1],
  W: [0, -1, 1, 0],
  S: [-1, 0, 0, -1],
  E: [0, 1, -1, 0],
  FN: [-1, 0, 0, 1],
  FW: [0, 1, 1, 0],
  FS: [1, 0, 0, -1],
  FE: [0, -1, -1, 0],
};

function turn(name, x, y) {
  const [a, b, c, d] = MATRICES[name];
  return [a * x + b * y, c * x + d * y];
}

it.each(Object.keys(MATRICES))('orients an offset as the matrix of %s does', (name) => {
  const code = parseOrientation(name.toLowerCase())!;
  expect(ORIENTATION_NAMES[code]).toBe(name);
  expect([orientedX(code, 3, 5), orientedY(code, 3, 5)]).toEqual(turn(name, 3, 5));
});

it('knows no other orientation', () => {
  expect(parseOrientation('R90')).toBeUndefined();
});

const cell = fc.record({
  x: fc.oneof(
    { weight: 8, arbitrary: int(-50, 50) },
    { weight: 1, arbitrary: fc.constantFrom(NaN, Infinity) },
  ),
  y: int(-50, 50),
  width: int(0, 9),
  height: int(0, 9),
  turned: fc.constantFrom(...Object.keys(MATRICES)),
});
const netlist = fc.tuple(
  fc.array(cell, { minLength: 6, maxLength: 6 }),
  fc.array(fc.array(fc.record({ cell: int(0, 5), dx: int(-4, 4), dy: int(-4, 4) }), { maxLength: 12 })),
);

function assemble([cells, nets]) {
  const builder = new DesignBuilder();
  cells.forEach((c, index) =>
    builder.addCell({ ...c, name: `c${index}`, orientation: Orientation[c.turned] }),
  );
  for (const pins of nets) {
    builder.addNet('n', 3);
    for (const pin of pins) builder.addPin(pin);
  }
  return builder.build({ units: { name: 'um', scale: 4 } });
}

it('measures HPWL as the widest and tallest pair of placed pins, unweighted, in reported units', () => {
  const property = fc.property(netlist, ([cells, nets]) => {
    const locate = ({ cell, dx, dy }) => {
      const { x, y, width, height, turned } = cells[cell];
      const [pin, corner] = [turn(turned, width / 2 + dx, height / 2 + dy), turn(turned, width, height)];
      return [x + pin[0] - Math.min(0, corner[0]), y + pin[1] - Math.min(0, corner[1])];
    };
    let total = 0;
    for (const pins of nets) {
      const points = pins.map(locate).filter(([x]) => Number.isFinite(x));
      for (const axis of [0, 1])
        total += Math.max(0, ...points.flatMap((a) => points.map((b) => a[axis] - b[axis])));
    }
    const { design, placement } = assemble([cells, nets]);
    expect(hpwl(design, placement)).toBeCloseTo(total / 4, 9);
  });
  fc.assert(property, RUNS);
});

it('lists each pin under its net and under its cell', () => {
  const property = fc.property(netlist, ([cells, nets]) => {
    const { design } = assemble([cells, nets]);
    expect(nets.map((_, net) => netDegree(design, net))).toEqual(nets.map((pins) => pins.length));
    expect([...design.pins.net]).toEqual(nets.flatMap((pins, net) => pins.map(() => net)));
    const { pinStart, pins } = design.cells;
    expect(cells.map((_, c) => [...pins.subarray(pinStart[c], pinStart[c + 1])])).toEqual(
      cells.map((_, c) => nets.flat().flatMap((pin, index) => (pin.cell === c ? [index] : []))),
    );
  });
  fc.assert(property, { ...RUNS, numRuns: 100 });
});

it('refuses a pin without a net or a cell', () => {
  const builder = new DesignBuilder();
  builder.addCell({ name: 'a', width: 1, height: 1 });
  expect(() => builder.addPin({ cell: 0 })).toThrow('Add a net');
  builder.addNet('n');
  expect(() => builder.addPin({ cell: 1 })).toThrow('No cell 1');
});

it('measures the displacement of placed, movable cells only', () => {
  const origin = { x: 0, y: 0 };
  const cells = [origin, origin, { ...origin, fixed: true }, {}, { x: Infinity, y: 0 }];
  const { design, placement } = build(cells, { units: { name: 'um', scale: 2 } });
  const to = copyPlacement(placement);
  to.x.set([4, -2, 9, 9, 9]);
  to.y.set([2, 0, 9, 9, 9]);
  expect(displacement(design, placement, to)).toEqual({ total: 4, mean: 2, max: 3 });
});

import {
  EARLIER_ROUTES,
  forEachWiringShape,
  NetlistEditor,
  NetUse,
  PinDirection,
  ROUTES,
  WireRole,
  WiringBuilder,
} from '@cellwright/model';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { expectMutantsHandled, readWith, saved } from '../../../../test/support/readers.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

const chip = (net: string, supply = 'VDD ( * VDD ) + USE POWER') =>
  defWith(
    2,
    50,
    section('VIAS', [
      'tall + RECT m1 ( -50 -50 ) ( 50 90 ) + RECT v1 + MASK 1 ( -9 -9 ) ( 9 9 ) + RECT m2 ( -50 -50 ) ( 50 50 )',
    ]) +
      section('NONDEFAULTRULES', ['wide + LAYER m1 WIDTH 300 + LAYER m2 WIDTH 200']) +
      section('COMPONENTS', ['a INV + PLACED ( 2000 2000 ) N', 'b INV + PLACED ( 4000 2000 ) N']) +
      section('PINS', [
        'VDD + NET VDD + SPECIAL + USE POWER + LAYER m3 ( 0 0 ) ( 200 200 ) + FIXED ( 0 0 ) N',
        'VSS + NET VSS + USE GROUND',
      ]) +
      section('SPECIALNETS', [supply]) +
      section('NETS', [`n ( a Y ) ( b A ) ${net}`, 'm ( a A ) + USE CLOCK']),
  );
const open = (def: string | Uint8Array) => readWith([plugin], saved({ ...LEFS, 'd.def': def }));

function metal({ library }, wiring) {
  const boxes: string[] = [];
  if (wiring)
    forEachWiringShape(library, wiring, (net, layer, { x0, y0, x1, y1 }) =>
      boxes.push(`${net}: ${library.layers[layer].name} ${x0} ${y0} ${x1} ${y1}`),
    );
  return boxes;
}

async function filesOf(read, design, artifacts = {}, placement = read.placement) {
  const state = { placement, artifacts: { lefdef: read.state.artifacts.lefdef, ...artifacts } };
  const { files } = await read.session.writeBack({ ...read, design, state });
  return Object.fromEntries(files.map(({ name, content }) => [name, Buffer.from(content).toString()]));
}

describe('reading', () => {
  test.each([
    ['+ ROUTED m1 ( 0 0 ) ( 900 * 10 )', ['m1 -50 -50 910 50']],
    [
      '+ ROUTED m1 ( 0 0 ) v12 ( * 500 )',
      ['m2 -50 -50 50 550', 'm1 -50 -50 50 50', 'v1 -40 -40 40 40', 'm2 -50 -50 50 50'],
    ],
    ['+ ROUTED m1 ( 0 0 ) tall FS', ['m1 -50 -90 50 50', 'v1 -9 -9 9 9', 'm2 -50 -50 50 50']],
    ['+ ROUTED m3 ( 0 0 ) VIRTUAL ( 70 70 ) MASK 2 RECT ( -1 -2 3 4 )', ['m3 69 68 73 74']],
    [
      '+ ROUTED m1 ( 0 0 ) ( 9 0 ) NEW m1 TAPER ( 9 0 ) ( 99 0 ) + NONDEFAULTRULE wide',
      ['m1 -150 -150 159 150', 'm1 -41 -50 149 50'],
    ],
    ['+ SUBNET s ( a Y ) ROUTED m2 TAPERRULE wide ( 0 0 ) ( 0 9 )', ['m2 -100 -100 100 109']],
  ])('the wires of "%s"', async (wires, boxes) => {
    const { design, state, write } = await open(chip(wires));
    expect(metal(design, ROUTES.of(state))).toEqual(boxes.map((box) => `0: ${box}`));
    expect(EARLIER_ROUTES.of(state)).toBe(ROUTES.of(state));
    expect(await write()).toBe(chip(wires));
  });

  test('FIXED wires belong to the design, and make no routes', async () => {
    const { design, state } = await open(chip('+ COVER m1 ( 0 0 ) ( 9 0 )'));
    expect(metal(design, design.fixedWiring)).toEqual(['0: m1 -50 -50 59 50']);
    expect(Object.keys(state.artifacts)).toEqual(['lefdef']);
    expect([...design.nets.use!]).toEqual([NetUse.Signal, NetUse.Clock]);
  });

  test('special wires end at their points, and fill their corners', async () => {
    const wires =
      '+ ROUTED m1 200 + SHAPE FOLLOWPIN ( 0 0 ) ( 900 * ) ( * 700 ) NEW m1 0 ( 0 0 ) v12 DO 2 BY 3 STEP 5 5';
    const { design } = await open(
      chip('', `VDD ( PIN VDD ) ( * VDD ) ${wires} + RECT m3 ( 1 2 ) ( 3 4 ) + VIA v12 ( 7 7 )`),
    );
    const { nets, wiring } = design.special!;
    expect(nets).toEqual([{ name: 'VDD', use: NetUse.Power, pins: [{ cell: '*', pin: 'VDD' }] }]);
    expect(metal(design, wiring).slice(0, 3)).toEqual([
      '0: m1 0 -100 1000 100',
      '0: m1 800 -100 1000 700',
      '0: m3 1 2 3 4',
    ]);
    expect([wiring.segments.role[0], wiring.vias.count]).toEqual([WireRole.Rail, 7]);
    expect(design.ports!.get(2)!.specialNet).toBe('VDD');
  });

  test.each([
    ['m1 ( 0 0 ) nowhere', /defines "nowhere"/],
    ['m9 ( 0 0 ) ( 0 9 )', /layer "m9"/],
    ['m1 ( 0 0 ) ( 9 9 )', /slants/],
  ])('"%s" is not passed over in silence', async (wires, warning) => {
    expect((await open(chip(`+ ROUTED ${wires}`))).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test('damaged wires are read or refused', () => {
    const wires =
      '+ ROUTED m1 TAPER ( 0 0 5 ) ( 9 * ) tall N NEW m2 ( 1 1 ) RECT ( 0 0 4 4 ) + NONDEFAULTRULE wide';
    const files = {
      ...LEFS,
      'd.def': chip(wires, 'VDD ( * VDD ) + ROUTED m1 9 + SHAPE RING ( 0 0 ) v12 DO 2 BY 2 STEP 1 1'),
    };
    return expectMutantsHandled(files, 'd.def', 120, async (paths) =>
      (await readWith([plugin], paths)).write(),
    );
  });
});

describe('writing', () => {
  const even = fc.integer({ min: 1, max: 500 }).map((value) => 2 * value);
  const pieces = fc.array(
    fc.record({
      kind: fc.nat(3),
      net: fc.nat(1),
      layer: fc.constantFrom(0, 2),
      x: even,
      y: even,
      length: even,
      width: fc.constantFrom(100, 200, 300, 60),
      extension: fc.constantFrom(undefined, 0, 8),
    }),
    { minLength: 1 },
  );
  function wiringOf(list) {
    const builder = new WiringBuilder();
    for (const { kind, net, layer, x, y, length, width, extension } of list) {
      const [x1, y1] = kind === 0 ? [x - length, y] : [x, y + length];
      if (kind < 2) builder.addSegment({ net, layer, x0: x, y0: y, x1, y1, width, extension0: extension });
      else if (kind === 2) builder.addVia({ net, definition: width / 100 === 1 ? 0 : 2, x, y });
      else builder.addPatch({ net, layer, x0: x, y0: y, x1: x + width, y1 });
    }
    return builder.build();
  }

  test('any routes, fixed wires and supplies come back as the same metal', async () => {
    const read = await open(
      chip('+ ROUTED m1 ( 0 0 ) ( 9 0 ) + NONDEFAULTRULE wide', 'VDD + ROUTED m1 9 ( 0 0 ) ( 9 0 )'),
    );
    const { library } = read.design;
    const made = { ...library.vias![1], name: 'made' };
    const nets = [
      ...read.design.special!.nets,
      { name: 'VSS', use: NetUse.Ground, pins: [{ cell: '*', pin: 'VSS' }] },
    ];
    // A wire of a width that no rule has comes back as a box, with a narrower wire inside it.
    const outer = (design, wiring) => {
      const boxes = [...new Set(metal(design, wiring))].map((box) => box.split(' '));
      const holds = (a, b) =>
        a !== b &&
        a[0] === b[0] &&
        a[1] === b[1] &&
        +a[2] <= b[2] &&
        +a[3] <= b[3] &&
        +a[4] >= b[4] &&
        +a[5] >= b[5];
      return boxes.filter((box) => !boxes.some((other) => holds(other, box))).sort();
    };
    const holds = fc.asyncProperty(pieces, pieces, pieces, async (...lists) => {
      const [routes, fixedWiring, wiring] = lists.map(wiringOf);
      const design = {
        ...read.design,
        library: { ...library, vias: [...library.vias!, made] },
        fixedWiring,
        special: { nets, wiring },
      };
      const files = await filesOf(read, design, ROUTES.holding(routes));
      const back = await open(files['routed.def']);
      expect(outer(back.design, ROUTES.of(back.state))).toEqual(outer(design, routes));
      expect(outer(back.design, back.design.fixedWiring)).toEqual(outer(design, fixedWiring));
      expect(outer(back.design, back.design.special!.wiring)).toEqual(outer(design, wiring));
      expect(back.design.special!.nets).toEqual(nets);
      const bare = await open(files['placement.def']);
      expect([ROUTES.of(bare.state), bare.design.fixedWiring]).toEqual([undefined, back.design.fixedWiring]);
    });
    await fc.assert(holds, { seed: 1, numRuns: 25 });
  });

  test('a tap and a supply pin are FIXED, and routes that were kept keep their text', async () => {
    const def = chip('+ ROUTED m1 ( 0 0 ) ( 900 * )');
    const read = await open(def);
    const editor = new NetlistEditor(read.design, read.placement);
    editor.addInstance('t', 'TAP', { x: 3000, y: 2000, fixed: true });
    const shapes = [{ layer: 'm3', x0: -5, y0: -5, x1: 5, y1: 5 }];
    editor.addPort('VSS', { direction: PinDirection.Inout, shapes, specialNet: 'VSS' }, { x: 50, y: 900 });
    const { design, placement } = editor.commit();
    const special = {
      ...design.special!,
      nets: [...design.special!.nets, { name: 'VSS', use: NetUse.Ground, pins: [] }],
    };
    const files = await filesOf(read, { ...design, special }, read.state.artifacts, placement);
    expect(files['routed.def']).toBe(
      def
        .replace('COMPONENTS 2', 'COMPONENTS 3')
        .replace('END COMPONENTS', '- t TAP + FIXED ( 3000 2000 ) N ;\n$&')
        .replace(
          'VSS + USE GROUND',
          'VSS + SPECIAL + DIRECTION INOUT + USE GROUND + LAYER m3 ( -5 -5 ) ( 5 5 ) + FIXED ( 50 900 ) N',
        )
        .replace('SPECIALNETS 1', 'SPECIALNETS 2')
        .replace('END SPECIALNETS', '- VSS + USE GROUND ;\n$&'),
    );
    expect(files['placement.def']).toBe(files['routed.def'].replace(' + ROUTED m1 ( 0 0 ) ( 900 * )', ''));
  });
});

describe('another DEF of the design', () => {
  const other = async (def: string) => {
    const read = await open(chip(''));
    return {
      ...(await read.session.readLayout(read, saved({ 'other.def': def })[0]))!,
      warnings: read.warnings,
    };
  };

  test('brings its rows, supplies and wires, in the units of the input', async () => {
    const def = chip('+ ROUTED m1 ( 0 0 ) ( 900 * )', 'VDD + ROUTED m1 100 ( 0 0 ) ( 50 0 )');
    const { design, placement, artifacts, warnings } = await other(
      def.replace('MICRONS 1000', 'MICRONS 500'),
    );
    expect([placement.x[1], design.rows[0].y, warnings]).toEqual([8000, 4000, []]);
    expect(metal(design, artifacts!.routes)).toEqual(['0: m1 -50 -50 1850 50']);
    expect(metal(design, design.special!.wiring)).toEqual(['0: m1 0 -100 100 100']);
  });

  test('brings its netlist, says so, and cannot excuse a cell by calling it FIXED', async () => {
    const { design, warnings } = await other(chip('').replace('b INV + PLACED', 'b BUF + FIXED'));
    expect([design.cells.width[1], design.cells.fixed[1]]).toEqual([1000, 0]);
    expect(warnings).toEqual([expect.stringContaining('1 cell resized')]);
  });
});

import {
  CellKind,
  checkPlacement,
  copyPlacement,
  hpwl,
  MIRROR_X,
  Orientation,
  orientationOnRow,
  PinDirection,
  rectArea,
} from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { matcherOf } from '@cellwright/text';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import type { Files } from '../../../../test/support/readers.js';
import { CELLS, DEF, defWith, LEFS, section, TECH } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

const FILES = { ...LEFS, 'chip.def': DEF };
const open = (changes: Files = {}, options = {}) =>
  readWith([plugin], saved({ ...FILES, ...changes }), { lefdef: options });
const edited = (from: string | RegExp, to: string) => ({ 'chip.def': DEF.replace(from, to) });
const { design, placement, warnings } = await open();
const cell = (name: string) => design.cells.names.indexOf(name);

testPlugin(plugin, { files: saved(FILES) });

describe('LEF', () => {
  test('layers are in the units of the DEF, with resistance and capacitance per micron', () => {
    const [m1, v1, m2] = design.library.layers;
    expect(m1).toMatchObject({ direction: 'horizontal', pitch: 200, width: 100, spacing: 80, resistance: 5 });
    expect(m1.capacitance).toBeCloseTo(0.002 * 0.1 + 2 * 0.0001, 9);
    expect(v1.kind).toBe('cut');
    expect(m2).toMatchObject({ direction: 'vertical', spacing: 90, minArea: 50_000 });
    expect(design.library.manufacturingGrid).toBe(5);
  });

  test('pins are at the middle of their shapes, after ORIGIN; one without shapes is at the centre', () => {
    const ram = design.library.masters.at(-1)!;
    expect(ram).toMatchObject({ kind: 'block', width: 6000, height: 5000, symmetry: MIRROR_X });
    expect(ram.pins.map(({ dx, dy }) => [dx, dy])).toEqual([
      [-2000, -1000],
      [1500, 500],
      [0, 0],
    ]);
    expect(ram.pins[0].shapes.reduce((area, shape) => area + rectArea(shape), 0)).toBe(3e6);
    expect(ram.obstructions.map(({ layer, x0, x1 }) => `${layer} ${x0} ${x1}`)).toEqual([
      'm2 1000 2000',
      'm2 3000 4000',
      'm2 950 3050',
      'm1 4950 5050',
      'v1 4960 5040',
      'm2 4950 5050',
    ]);
  });

  test.each([false, true])(
    'rails are judged against the one-row cells (supplies swapped: %s)',
    async (swapped) => {
      const cells = swapped
        ? CELLS.replace(/USE (POWER|GROUND)/g, (_, use) => `USE ${use === 'POWER' ? 'GROUND' : 'POWER'}`)
        : CELLS;
      const def = defWith(3, 20, section('COMPONENTS', ['a INV', 'b TALL', 'c TALLP']));
      const { design: read } = await open({ 'cells.lef': cells, 'chip.def': def });
      const fits = read.rows
        .slice(0, 2)
        .map((row) => [0, 1, 2].map((at) => orientationOnRow(read, at, row, 0)));
      expect(fits).toEqual([
        [Orientation.N, Orientation.N, -1],
        [Orientation.FS, -1, Orientation.N],
      ]);
    },
  );

  test('a misspelt statement of a macro is not passed over in silence', async () => {
    const read = await open({ 'cells.lef': CELLS.replaceAll('SYMMETRY', 'SYMETRY') });
    expect(read.warnings).toEqual([expect.stringMatching(/no statement "SYMETRY"/)]);
  });

  test('padding goes to movable standard cells, by pattern too', async () => {
    const padded = await open({}, { padding: 1, masterPadding: { 'NA*': 3, NOR: 2 } });
    expect([...padded.design.cells.padding]).toEqual([1, 3, 1, 0, 0, 0, 0]);
    expect(padded.warnings).toEqual([expect.stringContaining('"NOR", which matches no master')]);
  });
});

describe('DEF', () => {
  test('cells, with taps held and unplaced ports nowhere', () => {
    expect(warnings).toEqual([]);
    expect(design.cells.names).toEqual(['u1/a', 'u1/b\\[0\\]', 'c', 'tap', 'ram', 'in[0]', 'out']);
    expect([...design.cells.fixed]).toEqual([0, 0, 0, 1, 1, 1, 1]);
    expect([...placement.x]).toEqual([2000, NaN, NaN, 9000, 15000, 5000, NaN]);
    expect(placement.y[cell('in[0]')]).toBe(15_800);
    expect(design.cells.kind[cell('ram')]).toBe(CellKind.Macro);
    expect(design.halos.get(cell('ram'))).toEqual({ left: 300, bottom: 200, right: 100, top: 400 });
  });

  test('nets, with wildcards, weights and ports that only name their net', () => {
    expect([...design.nets.pinStart]).toEqual([0, 3, 7, 11]);
    expect([...design.nets.weight]).toEqual([1, 4, 0]);
    expect([design.pins.direction[0], design.pins.direction[6]]).toEqual([
      PinDirection.Output,
      PinDirection.Input,
    ]);
    // n1 spans x 2.1 to 20 and y 2.7 to 15.8; n2 joins (2.3, 2.7) and (16.5, 10); ground joins x 2.2 and 9.1.
    expect(hpwl(design, placement)).toBeCloseTo(17.9 + 13.1 + 14.2 + 7.3 + 6.9, 9);
  });

  test('rows, tracks, blockages and regions', () => {
    expect(design.rows.map(({ height }) => height)).toEqual(Array(6).fill(2000));
    expect(design.tracks).toEqual([{ axis: 'x', start: 100, count: 120, step: 200, layers: ['m1', 'm2'] }]);
    expect(design.blockages).toMatchObject([
      { kind: 'hard' },
      { kind: 'partial', maxDensity: 0.4 },
      { kind: 'soft' },
    ]);
    expect(design.obstructions).toMatchObject([{ layer: 'm3', y1: 5000 }]);
    expect(design.regions[0].rects.reduce((area, rect) => area + rectArea(rect), 0)).toBe(20e6);
    expect([...design.cells.region]).toEqual([0, 0, -1, -1, -1, -1, -1]);
  });

  test('what a polygonal die leaves out is blocked', async () => {
    const die = 'DIEAREA ( 0 0 ) ( 24000 0 ) ( * 16000 ) ( 3000 * ) ( * 3000 ) ( 0 * ) ;';
    const read = await open(edited(/DIEAREA.*/, die));
    expect(read.design.blockages.at(-1)).toEqual({ kind: 'hard', x0: 0, y0: 3000, x1: 3000, y1: 16000 });
    expect(checkPlacement(read.design, read.placement)).toContainEqual(
      expect.objectContaining({ kind: 'blockage' }),
    );
  });

  test('other bus and hierarchy characters give the same names', async () => {
    const def = DEF.replace('DESIGN', 'DIVIDERCHAR "|" ; BUSBITCHARS "<>" ; DESIGN')
      .replace(/u1\//g, 'u1|')
      .replace(/\[(\d)\]/g, '<$1>');
    expect((await open({ 'chip.def': def })).design).toEqual({ ...design, nameCharacters: '<>|' });
  });

  test.each(
    Object.entries({
      ...RESPELLINGS,
      'lower-case keywords': (text: string) =>
        text.replace(/\b(?!INV|NAND|BUF|TA[LP]|RAM|V[DS])[A-Z]{2,}\b/g, (word) => word.toLowerCase()),
      comments: (text: string) => text.replace(/;\n/g, '; # END ; "\n'),
      exponents: (text: string) => text.replaceAll(' 2000 ', ' 2e3 ').replaceAll(' 0.2 ', ' 2E-1 '),
      'tight semicolons': (text: string) => text.replaceAll(' ;', ';'),
    }),
  )('%s changes nothing', async (_, respell) => {
    const read = await open(
      Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, respell(text)])),
    );
    expect([read.design, read.placement]).toEqual([design, placement]);
  });
});

describe('writing', () => {
  test('changes only what was placed, in whole numbers, and warns of stale wires', async () => {
    const read = await open();
    expect(await read.write()).toBe(DEF);
    expect(read.warnings).toEqual([]);
    const moved = copyPlacement(placement);
    for (const at of [0, 1, 2, 6])
      [moved.x[at], moved.y[at], moved.orientation[at]] = [100.4 * at, -0.2, at < 6 ? 2 : 0];
    const ports = new Map(design.ports).set(6, {
      direction: 2,
      shapes: [{ layer: 'm3', x0: -5, y0: -6, x1: 5, y1: 6 }],
    });
    expect(await read.write(moved, { ...design, ports })).toBe(
      DEF.replace('( 2000 2000 ) N +', '( 0 0 ) FS +')
        .replace(' + ROUTED m2 ( 5000 16000 ) ( * 2500 ) v12', '')
        .replace('+ UNPLACED', '+ PLACED ( 100 0 ) FS')
        .replace('c TALL', 'c TALL + PLACED ( 201 0 ) FS')
        .replace(
          '+ LAYER m1 ( 0 0 ) ( 9 9 ) + DIRECTION OUTPUT',
          '+ DIRECTION OUTPUT + LAYER m3 ( -5 -6 ) ( 5 6 ) + PLACED ( 602 0 ) N',
        ),
    );
    expect(read.warnings).toEqual([expect.stringMatching(/Cells moved, so the input's routing is stale/)]);
  });

  test('items that are passed over come back too', async () => {
    const files = edited('c TALL', 'c MISSING');
    const read = await open(files, { strict: false });
    expect(read.design.cells.names).not.toContain('c');
    expect(read.warnings).toHaveLength(1);
    expect(await read.write()).toBe(files['chip.def']);
  });
});

describe('bad input', () => {
  test.each([
    ['unknown-master', 'c TALL', 'c HUGE'],
    ['unknown-site', 'r3 unit', 'r3 other'],
    ['unknown-cell', '( u1/a Y )', '( nobody Y )'],
    ['unknown-pin', '( u1/a Y )', '( u1/a Q )'],
    ['pin-on-two-nets', '( u1/a Y )', '( PIN in[0] )'],
    ['unknown-region', 'REGION pen', 'REGION sty'],
    ['duplicate-name', 'c TALL', 'u1/a TALL'],
    ['duplicate-name', '- ground', '- n2'],
    ['bad-syntax', 'RAM + FIXED', 'RAM + FIXD'],
    ['bad-syntax', '7000 ) FN', '7000 ) FX'],
    ['bad-number', '15000 7000', '15000.5 7000'],
    ['bad-row', 'N DO 100 BY 1', 'N DO 100 BY 99999999999'],
  ])('%s: %s becomes %s', async (code, from, to) => {
    const line = DEF.slice(0, DEF.indexOf(from)).split('\n').length;
    await expect(open(edited(from, to))).rejects.toMatchObject({ code, line });
  });

  test.each([
    ['cut-off-file', edited('END DESIGN', '')],
    ['cut-off-file', { 'cells.lef': CELLS.slice(0, -30) }],
    ['bad-syntax', edited('c TALL ;', 'c TALL')],
    ['bad-syntax', { 'tech.tlef': DEF }],
    ['bad-syntax', { 'chip.def': TECH }],
    ['too-many-shapes', { 'cells.lef': CELLS.replace('DO 2 BY 1', 'DO 99999 BY 99999') }],
    ['bad-syntax', { 'cells.lef': CELLS.replace('USE POWER', 'USE\u00a0POWER') }],
    ['bad-syntax', { 'cells.lef': CELLS.replace('USE POWER', 'USE POWR') }],
    ['several-designs', { 'other.def': DEF }],
  ])('%s', (code, files) => expect(open(files)).rejects.toMatchObject({ code }));

  test('a DEF needs a LEF', () =>
    expect(readWith([plugin], saved({ 'chip.def': DEF }))).rejects.toMatchObject({
      code: 'missing-library',
    }));

  test.each(Object.keys(FILES))('a damaged %s is read or refused', (name) =>
    expectMutantsHandled(FILES, name, name === 'chip.def' ? 200 : 80, async (paths) =>
      (await readWith([plugin], paths)).write(),
    ),
  );
});

test('patterns match as regular expressions do', () => {
  const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 6 });
  fc.assert(
    fc.property(
      text('ab*'),
      text('ab'),
      (pattern, name) =>
        matcherOf(pattern)(name) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(name),
    ),
    { seed: 1, numRuns: 1000 },
  );
});

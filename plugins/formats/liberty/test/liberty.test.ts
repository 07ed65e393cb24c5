import {
  FALL,
  logicSense,
  logicValue,
  lookUp,
  PinDirection,
  RISE,
  Sense,
  TIMING_LIBRARY,
  wireLoadLength,
} from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import type { Files } from '../../../../test/support/readers.js';
import { LIB, SIGN_OFF_LIB, SLOW_LIB } from '../../../../test/support/timing.js';
import liberty from '../src/index.js';

async function read(files: Files) {
  const input = await readWith([liberty], saved(files));
  return { ...input, library: input.state.artifacts[TIMING_LIBRARY] };
}
const cellIn = async (body: string, header = '') =>
  (await read({ 'a.lib': `library (x) {\n${header}\ncell (C) {\n${body}\n}\n}\n` })).library.cells.get('C');

testPlugin(liberty, { files: saved({ 'cells.lib': LIB }) });

it('reads arcs, checks and storage', async () => {
  const { cells, wireLoad, slewPerTimeConstant } = (await read({ 'a.lib': LIB })).library;
  const [arc] = cells.get('INV').pins.get('Y').arcs;
  expect(arc).toMatchObject({ from: 'A', kind: 'logic', sense: Sense.Negative });
  expect(lookUp(arc.models[FALL].delay, 0.5, 3)).toBeCloseTo(0.11 + 0.05 + 6);
  expect(cells.get('DFFN').pins.get('Y').arcs).toMatchObject([{ kind: 'launch', trigger: FALL }]);
  expect(cells.get('DFF').pins.get('D').checks).toMatchObject([{ clock: 'CK', trigger: RISE }]);
  expect(
    cells
      .get('LATCH')
      .pins.get('Y')
      .arcs.map(({ kind }) => kind),
  ).toEqual(['launch', 'transparent']);
  expect([1, 2, 5].map((fanout) => wireLoadLength(wireLoad, fanout))).toEqual([10, 20, 40]);
  expect(slewPerTimeConstant).toBeCloseTo(Math.log(4));
});

it('converts units, and turns a table whose load comes first', async () => {
  const { pins } = await cellIn(
    `pin (A) { direction : input; capacitance : 2; fall_capacitance : 3 }
     pin (Y) { direction : output; function : A'; timing () { related_pin : A
       cell_rise (t) { index_2 ("1, 2, 4"); values ("1, 2, 3", "5, 6, 9"); } } }`,
    `time_unit : "10ps"; capacitive_load_unit (1, fF);
     lu_table_template (t) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition;
       index_1 ("10, 20"); index_2 ("7, 8, 9"); }`,
  );
  expect(pins.get('A').capacitance).toEqual([0.002, 0.003]);
  const [{ models, sense }] = pins.get('Y').arcs;
  expect([sense, models[FALL]]).toEqual([Sense.Negative, undefined]);
  expect(lookUp(models[RISE].delay, 0.04, 0.01)).toBeCloseTo(0.03, 9);
  expect(lookUp(models[RISE].delay, 0.03, 0.015)).toBeCloseTo(0.05, 9);
  expect(lookUp(models[RISE].delay, 0, 0.01)).toBeCloseTo(0, 9);
});

it('spells out buses, and pairs their bits', async () => {
  const timing = (related: string) => `timing () { ${related}; cell_rise (scalar) { values ("1"); } }`;
  const { pins } = await cellIn(
    `bus (D) { bus_type : two; direction : input; capacitance : 1; pin (D[0:0]) { capacitance : 5; } }
     bus (Q) { bus_type : two; direction : output; ${timing('related_pin : D')} }
     pin (P, R) { direction : output; ${timing('related_bus_pins : D')} }
     pin (I) { direction : internal; }`,
    'type (two) { bit_width : 2; bit_from : 1; bit_to : 0; }',
  );
  expect(
    [...pins].map(
      ([name, { arcs, capacitance }]) => `${name} ${capacitance[0]} ${arcs.map(({ from }) => from)}`,
    ),
  ).toEqual(['D[1] 1 ', 'D[0] 5 ', 'Q[1] 0 D[1]', 'Q[0] 0 D[0]', 'P 0 D[1],D[0]', 'R 0 D[1],D[0]']);
});

it('reads Boolean functions as JavaScript evaluates them', async () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom('A', 'B', 'C', '0', '1').map((name) => [name, name]),
      fc
        .tuple(tie('expression'), fc.boolean())
        .map(([[lib, js], before]) => [before ? `!(${lib})` : `(${lib})'`, `(1 ^ ${js})`]),
      fc
        .tuple(tie('expression'), fc.constantFrom('&&', '*&', ' &', '||', '+|', '^^'), tie('expression'))
        .map(([a, signs, b]) => [`(${a[0]}${signs[0]}${b[0]})`, `(${a[1]} ${signs[1]} ${b[1]})`]),
    ),
  }));
  const cases = [...fc.sample(expression, { seed: 1, numRuns: 100 }), ['A + B C ^ A', 'A | (B & (C ^ A))']];
  const { pins } = await cellIn(cases.map(([lib], at) => `pin (Y${at}) { function : "${lib}"; }`).join('\n'));
  cases.forEach(([, js], at) => {
    const truth = new Function('A', 'B', 'C', `return (${js}) === 1`);
    for (let bits = 0; bits < 8; bits++) {
      const values = [bits & 1, (bits >> 1) & 1, bits >> 2];
      const known = new Map(values.map((value, place) => ['ABC'[place], value === 1]));
      expect(logicValue(pins.get(`Y${at}`).function, known), js).toBe(truth(...values));
    }
  });
  const xor = { operator: 'xor', operands: ['A', 'B'] } as const;
  expect([logicSense(xor, 'A'), logicSense(xor, 'A', new Map([['B', true]]))]).toEqual([
    Sense.Both,
    Sense.Negative,
  ]);
});

it('joins several files, each in its own units, and keeps the first of two cells', async () => {
  const other =
    'library (y) { capacitive_load_unit (1, ff);\ncell (INV) { }\ncell (N) { pin (A) { capacitance : 4; } } }';
  const { library, warnings } = await read({ 'a.lib': LIB, 'b.lib': other });
  expect(library.cells.get('N').pins.get('A').capacitance[RISE]).toBe(0.004);
  expect([library.cells.get('INV').pins.size, library.units.capacitance]).toEqual([2, 1]);
  expect(warnings).toEqual([expect.stringMatching(/"INV" was defined before/)]);
});

it('stands in for LEF', async () => {
  const [inverter] = (await read({ 'a.lib': LIB })).design.library.masters;
  expect(inverter).toMatchObject({
    name: 'INV',
    width: 2,
    pins: [{ name: 'A', direction: PinDirection.Input }, { name: 'Y' }],
  });
});

it.each([
  ['bad-table', 'values (', 'values (1, '],
  ['bad-table', 'index_1 ("0, 1")', 'index_1 ("1, 1")'],
  ['bad-table', 'cell_rise (delay)', 'cell_rise (none)'],
  ['bad-number', 'area : 4', 'area : four'],
  ['bad-unit', '"1ns"', '"1nm"'],
  ['bad-syntax', '"!A"', '"!A &"'],
  ['bad-syntax', 'negative_unate', 'negative'],
  ['unsupported-library', 'table_lookup', 'generic_cmos'],
])('refuses with %s at its line: %s made %s', async (code, good, bad) => {
  const line = LIB.slice(0, LIB.indexOf(good)).split('\n').length;
  await expect(read({ 'a.lib': LIB.replace(good, bad) })).rejects.toMatchObject({ code, line });
});

it('refuses a file that is cut off', async () => {
  await expect(read({ 'a.lib': LIB.slice(0, -3) })).rejects.toMatchObject({ code: 'cut-off-file' });
});

it.each(Object.entries(RESPELLINGS))('reads the same with %s', async (_, respell) => {
  expect((await read({ 'a.lib': respell(LIB) })).library).toEqual((await read({ 'a.lib': LIB })).library);
});

it('reads a damaged file or says where it is damaged', () =>
  expectMutantsHandled({ 'a.lib': LIB }, 'a.lib', 60, (paths) => readWith([liberty], paths)));

it('reads hold times, limits and leakage', async () => {
  const text = SIGN_OFF_LIB.replace('time_unit', 'leakage_power_unit : "1uW"; time_unit').replaceAll(
    'area : 4;',
    'area : 4; cell_leakage_power : 2; cell_footprint : small;',
  );
  const flipFlop = (await read({ 'a.lib': text })).state.artifacts[TIMING_LIBRARY].cells.get('DFF');
  expect(flipFlop).toMatchObject({ leakage: expect.closeTo(2000, 6), footprint: 'small' });
  expect(flipFlop.pins.get('D')).toMatchObject({ checks: [{}], holds: [{ clock: 'CK' }], maxSlew: 0.3 });
  expect([flipFlop.pins.get('Y').maxCapacitance, flipFlop.pins.get('CK').isClock]).toEqual([0.1, true]);
});

it('makes corners of files with the same cells at other conditions, and shares the rest', async () => {
  const memory = SIGN_OFF_LIB.replace('nom_voltage : 1', 'nom_voltage : 1.2').replaceAll(
    'cell (',
    'cell (RAM',
  );
  const paths = saved({ 'ram.lib': memory, 'a.lib': SIGN_OFF_LIB, 'b.lib': SLOW_LIB });
  const { state, warnings } = await readWith([liberty], paths);
  const { corners, cells } = state.artifacts[TIMING_LIBRARY];
  expect([warnings, corners.map(({ name }) => name), corners[0].cells]).toEqual([
    [],
    ['tiny', 'slow'],
    cells,
  ]);
  expect(['RAMINV', 'INV'].map((name) => corners[1].cells.get(name) === cells.get(name))).toEqual([
    true,
    false,
  ]);
  const single = await readWith([liberty], paths, { liberty: { corners: false } });
  expect([single.warnings.length, single.state.artifacts[TIMING_LIBRARY].corners]).toEqual([1, undefined]);
});

it.each([
  ['missing-file', 'include_file (gone.inc);'],
  ['nested-too-deep', 'include_file (part.inc);'],
])('refuses an include_file with %s', async (code, part) => {
  const [path] = saved({ 'a.lib': LIB.replace('area : 4;', 'include_file (part.inc);'), 'part.inc': part });
  await expect(readWith([liberty], [path])).rejects.toMatchObject({
    code,
    file: expect.stringMatching(/part.inc$/),
  });
});

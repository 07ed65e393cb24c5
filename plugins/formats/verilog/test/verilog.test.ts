import { PinDirection } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import { testPlugin } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import { connections } from '../../../../test/support/netlists.js';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

const NETLIST = `\`timescale 1ns / 1ps
/* Two levels. */
module Reg(input [1:0] d, output wire [0:1] q, input spare);
  wire inner;
  (* src = "a.v:1" *) INV i0 (.A(d[0]), .Y(inner)), i1 (.A(inner), .Y(q[0]));
  assign q[1] = d[1];
endmodule
module INV(A, Y); input A; output Y; assign Y = ~A; endmodule
module top(a, \\y[0] , z, k,
\`ifdef USE_POWER_PINS
  unknown,
\`endif
  vdd);
  input [3:2] a;
  wire [3:2] a;
  output \\y[0] , z;
  output [1:0] k;
  inout vdd;
  wire [1:0] m; // a comment
  Reg \\u/1  (a, m, );
  (*keep*) NAND #(.P(1)) g (.A(m[1]), .B(1'b1), .Y(\\y[0] ), .VDD(vdd));
  RAM ram (.D({ m[0], implicit }));
  BUF b (.A(1'hx), .Y(implicit));
  assign z = \\y[0] , k = {2{1'b0}};
endmodule
`;

const open = (text: string | Uint8Array = NETLIST, options = {}, more = {}) =>
  readWith([lefdef, plugin], saved({ ...LEFS, ...more, 'top.v': text }), { verilog: options });

const { design, warnings } = await open();

testPlugin(plugin, { before: [lefdef], files: saved({ ...LEFS, 'top.v': NETLIST }) });

test('flattens hierarchy, buses, assigns and constants', () => {
  expect(connections(design)).toEqual({
    'a[2]': 'a[2] u\\/1/i0.A',
    'a[3]': 'a[3] ram.D[1]',
    'u\\/1/inner': 'u\\/1/i0.Y u\\/1/i1.A',
    'm[1]': 'g.A u\\/1/i1.Y',
    'y\\[0\\]': 'g.Y y\\[0\\] z',
    implicit: 'b.Y ram.D[0]',
    zero_: 'k[0] k[1]',
    one_: 'g.B',
  });
  expect(design.name).toBe('top');
  expect(warnings).toEqual([
    expect.stringMatching(/"zero_".*constant 0/),
    expect.stringMatching(/"one_".*constant 1/),
  ]);
});

test('ports keep their directions, and an input drives its net', () => {
  const port = design.cells.names.indexOf('a[3]');
  expect(design.ports!.get(port)!.direction).toBe(PinDirection.Input);
  expect(design.pins.direction[design.cells.pins[design.cells.pinStart[port]]]).toBe(PinDirection.Output);
  expect(design.cells.names).not.toContain('vdd');
});

test.each(["4'b1010", "4'hA", "4'd10", "4'o12", '10', "{2{2'b1_0}}", "{1'b1, 3'sh2}"])(
  'the constant %s',
  async (value) => {
    const read = await open(`module m(y); output [3:0] y; assign y = ${value}; endmodule`);
    expect(Object.values(connections(read.design))).toEqual(['y[0] y[2]', 'y[1] y[3]']);
  },
);

test('the DEF that is written has the same netlist', async () => {
  const read = await open();
  const back = await readWith([lefdef], saved({ ...LEFS, 'out.def': await read.write() }));
  expect(connections(back.design)).toEqual(connections(design));
  expect(back.design.ports).toEqual(design.ports);
});

test('a floorplan keeps its cells and ports, and gains the rest', async () => {
  const body =
    section('COMPONENTS', ['tap TAP + FIXED ( 2000 2000 ) N', 'ram RAM + FIXED ( 3000 2000 ) N']) +
    section('PINS', ['y[0] + NET y\\[0\\] + FIXED ( 0 9 ) N']);
  const def = defWith(4, 60, body);
  const read = await open(NETLIST, {}, { 'floor.def': def });
  expect(read.design.cells.count).toBe(design.cells.count + 1);
  const written = await read.write();
  expect(written).toContain(
    'COMPONENTS 6 ;\n- tap TAP + FIXED ( 2000 2000 ) N ;\n- ram RAM + FIXED ( 3000 2000 ) N ;\n- u',
  );
  const back = await open(NETLIST, {}, { 'out.def': written });
  expect(connections(back.design)).toEqual(connections(read.design));
  expect(back.warnings).toEqual([expect.stringContaining('already has the netlist')]);
  await expect(open(NETLIST, {}, { 'floor.def': def.replace('ram RAM', 'ram INV') })).rejects.toMatchObject({
    code: 'master-mismatch',
  });
});

test('the top module can be chosen, and has to be if there are two', async () => {
  expect((await open(NETLIST, { top: 'Reg' })).design.cells.names.slice(0, 2)).toEqual(['i0', 'i1']);
  await expect(open(`${NETLIST} module other; INV i (); endmodule`)).rejects.toMatchObject({
    code: 'no-top-module',
  });
});

test.each(
  Object.entries({
    ...RESPELLINGS,
    'upper-case keywords': (text: string) =>
      text.replace(/\b((end)?module|input|output|inout|wire|assign)\b/g, (word) => word.toUpperCase()),
  }),
)('%s changes nothing', async (_, respell) => expect((await open(respell(NETLIST))).design).toEqual(design));

test.each([
  ['unknown-master', 'BUF b', 'NOR b'],
  ['unknown-pin', '.B(', '.C('],
  ['bad-port', 'BUF b (.A', 'BUF b (m, .A'],
  ['bad-index', 'm[1]', 'm[2]'],
  ['bad-syntax', "1'b1", "1'b2"],
  ['duplicate-name', 'BUF b', 'BUF g'],
  ['not-structural', 'q[1] = d[1]', 'q[1] = d[1] & d[0]'],
  ['not-structural', 'wire inner;', 'always @(*) x = 1;'],
  ['too-many-bits', '[1:0] m', '[999999999999:0] m'],
  ['too-many-bits', '{2{', '{999999999999{'],
  ['nested-too-deep', '{2{', '{'.repeat(5000)],
])('%s: %s', async (code, from, to) => {
  const line = NETLIST.slice(0, NETLIST.indexOf(from)).split('\n').length;
  await expect(open(NETLIST.replace(from, to))).rejects.toMatchObject({ code, line });
});

test('a hierarchy without end, or of a trillion cells, is refused before it is built', async () => {
  await expect(open(NETLIST.replace('wire inner;', 'Reg r ();'))).rejects.toMatchObject({
    code: 'nested-too-deep',
  });
  const levels = Array.from(
    { length: 40 },
    (_, at) => `module m${at}; ${at ? `m${at - 1}` : 'INV'} a (), b (); endmodule`,
  );
  await expect(open(levels.join('\n'))).rejects.toMatchObject({ code: 'design-too-large' });
});

test('a damaged netlist is read or refused', () =>
  expectMutantsHandled({ ...LEFS, 'top.v': NETLIST }, 'top.v', 300, (paths) =>
    readWith([lefdef, plugin], paths),
  ));

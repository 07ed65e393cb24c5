import lefdef from '@cellwright/plugin-lefdef';
import { expect, test } from 'vitest';
import { connections, joinedPins } from '../../../../test/support/netlists.js';
import { readWith, saved } from '../../../../test/support/readers.js';
import { defWith, LEFS, section } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

const open = (text: string, more = {}) =>
  readWith([lefdef, plugin], saved({ ...LEFS, ...more, 'top.v': text }));

/** What each bit of y is joined to, from the left: a bit of a, a constant, or nothing. */
async function sources(body: string, others = '') {
  const { design } = await open(`module top(input [1:0] a, output [3:0] y); ${body} endmodule ${others}`);
  const nets = Object.entries(connections(design));
  const sourceOf = (bit: number) => nets.find(([, pins]) => pins.includes(`y[${bit}]`))![0];
  return [3, 2, 1, 0]
    .map(sourceOf)
    .join(' ')
    .replace(/y\[\d\]/g, '-')
    .replace(/[[\]_]/g, '');
}

test.each([
  ['assign y = a;', 'zero zero a1 a0'],
  ['wire signed [1:0] s = a; assign y = s;', 'a1 a1 a1 a0'],
  ['wire signed [1:0] s = a; assign y = s[1:0];', 'zero zero a1 a0'],
  ['assign y = $signed({a[0], a[1]});', 'a0 a0 a0 a1'],
  ["assign y = 2'sb10;", 'one one one zero'],
  ["assign y = 4 'h 5;", 'zero one zero one'],
  ["assign y = '1;", 'one one one one'],
  ["assign y = 'bz;", '- - - -'],
  ["assign y = 1'bz;", 'zero zero zero -'],
  ['assign (strong0, weak1) #(1, 2) y[1 +: 2] = (a); assign #0.5 y[3 -: 1] = a[0];', 'a0 a1 a0 -'],
  ['wire [0:3] #2 w; assign w[0 +: 2] = a, y = w;', 'a1 a0 - -'],
  ['tri0 p, q; tri1 r; assign q = a[0], y = {p, q, r, r};', 'zero a0 one one'],
  ['tri1 p; INV i (.Y(p)); assign y[0] = p;', '- - - -'],
])('%s', async (body, expected) => expect(await sources(body)).toBe(expected));

test.each([
  [
    'sub s (.i(a), .o(y));',
    'module sub(input [2:0] i, output [2:0] o); assign o = i; endmodule',
    'zero zero a1 a0',
  ],
  [
    'sub s (.i(a), .o(y));',
    'module sub(input [1:0] i, output signed [1:0] o); assign o = i; endmodule',
    'a1 a1 a1 a0',
  ],
  ['sub s (a, , y[1:0]);', 'module sub({p, q}, , .o({q, p})); inout p, q; endmodule', '- - a0 a1'],
  [
    'sub s [0:1] (.i(a), .o(y));',
    'module sub(input i, output [1:0] o); assign o = i; endmodule',
    'zero a1 zero a0',
  ],
  [
    'sub s (.a, .y);',
    'module sub(input [1:0] a, output [3:0] y); assign y = {2{a}}; endmodule',
    'a1 a0 a1 a0',
  ],
])('%s of %s', async (body, module, expected) => {
  expect(await sources(`${body} INV keep ();`, module)).toBe(expected);
});

test.each([
  ['', ['a[0] r.D[0]', 'a[1] r.D[1]']],
  [
    'module RAM(D); parameter W = 2; input [0:W-1] D; always @(D) $display("["); endmodule',
    ['a[0] r.D[1]', 'a[1] r.D[0]'],
  ],
  ['module RAM #(parameter W = 2) (input wire [W-1:0] D); endmodule', ['a[0] r.D[0]', 'a[1] r.D[1]']],
])('the model "%s" gives the order of a bus', async (model, expected) => {
  const { design } = await open(`${model} module top(input [1:0] a); RAM r (.D(a)); endmodule`);
  expect(joinedPins(design)).toEqual(expected);
});

test('a directive takes its own words and no more', async () => {
  const text =
    '`define A\n`undef A\n`celldefine module top(input a);\n`ifndef A INV i (.A(a)); `endif endmodule';
  expect(joinedPins((await open(text)).design)).toEqual(['a i.A']);
});

test.each([
  ['`GATE i (.A(a));', /`GATE|synthes/i],
  ['INV i (.A(`TIE));', /`TIE|synthes/i],
  ['INV i (.A(a), .A(b));', /connected twice/],
])('%s is refused, and not passed over', async (line, message) => {
  await expect(open(`module top;\n${line}\nendmodule`)).rejects.toThrow(message);
});

test('a model gives the order of ports', async () => {
  const { design } = await open(
    'module INV(Y, A); endmodule module top(input a, output y); INV i (y, a); endmodule',
  );
  expect(joinedPins(design)).toEqual(['a i.A', 'i.Y y']);
});

test('supplies are no ports, and well pins that the LEF lacks are passed over', async () => {
  const { design, warnings } = await open(
    'module top(a, p, g, VSS); input a; inout p, g, VSS; supply0 g; INV i (.A(a), .VDD(p), .WELL(p), .VSS(g)); endmodule',
  );
  expect([design.cells.names, connections(design), warnings]).toEqual([['i', 'a'], { a: 'a i.A' }, []]);
});

test.each([
  ["wire w = 1'b0; assign w = 1'b1;", /both 0 and 1/],
  ['INV a (.VDD(p)), b (.VDD(q));', /several supplies/],
])('%s draws a warning', async (body, warning) => {
  expect((await open(`module top; ${body} endmodule`)).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a template takes the module's name, and keeps its spare ports and what it says of nets", async () => {
  const def = defWith(
    1,
    30,
    section('PINS', ['a + NET a', 'y + NET y', 'z + NET z', 'spare + NET spare']) +
      section('NETS', [
        'z ( PIN z )',
        'spare ( PIN spare )',
        'y ( PIN y )',
        'a ( PIN a ) + USE CLOCK + FIXED m1 ( 0 0 ) ( 9 0 )',
      ]),
  );
  const read = await open('module top(input a, output y, z); INV i (.A(a), .Y(y)); assign z = y; endmodule', {
    'd.def': def,
  });
  const { design } = await readWith([lefdef], saved({ ...LEFS, 'out.def': await read.write() }));
  expect([design.name, connections(design)]).toEqual(['top', { a: 'a i.A', y: 'i.Y y z', spare: 'spare' }]);
  for (const { nets, fixedWiring } of [design, read.design])
    expect([nets.names[fixedWiring!.segments.net[0]], nets.names[nets.use!.indexOf(1)]]).toEqual(['a', 'a']);
  expect(read.warnings[0]).toContain('such as "spare"');
});

import { existsSync } from 'node:fs';
import { FALL, TIMING_CONSTRAINTS } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { expectMutantsHandled, readWith, RESPELLINGS, saved } from '../../../../test/support/readers.js';
import { LIB, TIMING_READERS } from '../../../../test/support/timing.js';
import { calculate } from '../src/tcl/expr.js';
import { matchesGlob } from '../src/glob.js';
import sdc from '../src/index.js';

const [, liberty, verilog] = TIMING_READERS;
const READERS = [liberty, verilog, sdc];
const INPUTS = {
  'cells.lib': LIB,
  'top.v': `module half (ck, a, y); input ck, a; output y; DFF \\r[0] (.CK(ck), .D(a), .Y(y)); endmodule
module top (ck, d, q); input ck; input [1:0] d; output q; wire n, m;
NAND g (.A(d[0]), .B(d[1]), .Y(n)); half u (.ck(ck), .a(n), .y(m)); INV i (.A(m), .Y(q)); endmodule\n`,
};
const CLOCK = 'create_clock -name main -period 4 ck\n';
const SAMPLE = `# a comment \\
that goes on
set_units -time ns -capacitance fF
set period 4.0; set port ck
create_clock -name main -period $period -waveform [list 0 [expr {$period / 4}]] [get_ports \${port}]
set data [lsearch -inline -all -not -exact [all_inputs] $port]
set_input_delay [expr $period * 0.1] -clock [get_clocks main] \\
  $data
set_output_delay -clock main -max -0.25 [all_outputs]
set_load 5 "q"
set_driving_cell -lib_cell INV -pin Y {d[0]}
set_multicycle_path 2 -setup -from [get_ports d*] -through [get_nets n] -to [get_pins u/*/D]
`;

async function read(text: string | Uint8Array, options = {}, lib = LIB) {
  const input = await readWith(READERS, saved({ ...INPUTS, 'cells.lib': lib, 'top.sdc': text }), {
    sdc: options,
  });
  const constraints = input.state.artifacts[TIMING_CONSTRAINTS];
  const port = (name: string) => constraints.ports.get(input.design.cells.names.indexOf(name));
  return { ...input, constraints, port };
}

testPlugin(sdc, {
  files: saved({ ...INPUTS, 'top.sdc': SAMPLE }),
  before: [liberty, verilog],
  skip: { 'empty-file': 'it is valid SDC, and the timer says that nothing is constrained' },
});

it('reads variables, expressions, units and continued lines', async () => {
  const { constraints, port, warnings } = await read(SAMPLE);
  expect(warnings).toEqual([]);
  expect(constraints.clocks).toMatchObject([{ name: 'main', period: 4, waveform: [0, 1] }]);
  expect([port('d[1]').inputDelays[FALL].delay, port('ck')]).toEqual([0.4, undefined]);
  expect(port('q')).toMatchObject({
    load: [0.005, 0.005],
    outputDelays: [{ delay: -0.25 }, { delay: -0.25 }],
  });
  expect(port('d[0]').driver[FALL].arcs).toMatchObject([{ from: 'A' }]);
  expect(constraints.exceptions).toMatchObject([{ rule: { kind: 'multicycle', cycles: 2 }, through: [{}] }]);
});

it("takes the library's units unless it has its own", async () => {
  const { constraints } = await read('create_clock -period 400 ck', {}, LIB.replace('"1ns"', '"1ps"'));
  expect(constraints.clocks).toMatchObject([{ name: 'ck', period: 0.4 }]);
});

it('scales the clocks, and nothing else, to the period of its option', async () => {
  const { constraints, port } = await read(`${SAMPLE}create_clock -name slow -period 8`, { period: 2 });
  expect(constraints.clocks).toMatchObject([{ period: 2, waveform: [0, 0.5] }, { period: 4 }]);
  expect(port('d[1]').inputDelays[0].delay).toBe(0.4);
});

it.each([
  ['[get_ports d]', 'd[0] d[1]'],
  ['[get_ports d[0]]', 'd[0]'],
  ['[get_ports d\\[1\\]]', 'd[1]'],
  ['[get_ports {d[*] ?}]', 'd[0] d[1] q'],
  ['[get_ports -nocase Q]', 'q'],
  ['[get_ports -regexp {d\\[[01]\\]}]', 'd[0] d[1]'],
  ['[get_cells -hier {r[0]}]', 'u/r\\[0\\]'],
  ['[get_pins {u/r\\[0\\]/D}]', 'u/r\\[0\\]'],
  ['[get_pins u/*/?]', 'u/r\\[0\\] u/r\\[0\\]'],
  ['[all_registers -clock_pins]', 'u/r\\[0\\]'],
  ['[all_inputs -no_clocks]', 'd[0] d[1]'],
  ['[remove_from_collection [all_inputs] [get_ports {ck d[1]}]]', 'd[0]'],
  ['[lreplace [all_inputs] [lsearch [all_inputs] [get_port ck]] 0]', 'd[0] d[1]'],
  ['[lindex [all_inputs] end]', 'd[1]'],
  ['[get_ports nothing]', undefined],
])('finds %s', async (query, names) => {
  const { constraints, design, warnings } = await read(`${CLOCK}set_false_path -from ${query}`);
  const found = constraints.exceptions.map(({ from }) =>
    from.terminals.map(({ cell }) => design.cells.names[cell]).join(' '),
  );
  expect(found).toEqual(names ? [names] : []);
  expect(warnings.length > 0).toBe(!names);
});

it('warns of a path that would end inside logic', async () => {
  expect((await read('set_max_delay 1 -to g/Y')).warnings).toEqual([expect.stringMatching(/Use -through/)]);
});

it('leaves out what bears only on hold', async () => {
  const { constraints } = await read(
    `${CLOCK}set_input_delay -min 1 -clock main d\nset_false_path -hold -to q\nset_clock_uncertainty -hold 1 main`,
  );
  expect([constraints.ports.size, constraints.exceptions, constraints.clocks[0].uncertainty]).toEqual([
    0,
    [],
    0,
  ]);
});

it("knows OpenROAD's helper for port delays, and says that it is not SDC", async () => {
  const { port, warnings } = await read(`${CLOCK}set_all_input_output_delays`);
  expect([port('d[0]').inputDelays[0].delay, port('q').outputDelays[0].delay, port('ck')]).toEqual([
    0.8,
    0.8,
    undefined,
  ]);
  expect(warnings).toEqual([expect.stringMatching(/not an SDC command/)]);
});

it('warns of each unknown command at its line, and runs none', async () => {
  const marker = `${saved({ marker: '' })[0]}.made`;
  const { session, constraints } = await read(
    `${CLOCK}exec touch {${marker}}\n\nset f [open {${marker}} w]\nsocket 1 {\n}\nconstructor`,
  );
  const events = [];
  await new session.constructor(session.plan, {
    onEvent: (event) => event.type === 'warning' && events.push(event),
  }).read();
  expect(events.map(({ line, message }) => `${line} ${/"(.*)"/.exec(message)[1]}`)).toEqual([
    '2 exec',
    '4 open',
    '5 socket',
    '7 constructor',
  ]);
  expect([existsSync(marker), constraints.clocks.length]).toEqual([false, 1]);
});

it('says that nothing is timed without a library', async () => {
  const { warnings, state } = await readWith([sdc], saved({ 'top.sdc': 'create_clock -name c -period 1' }));
  expect([warnings, state.artifacts]).toEqual([[expect.stringMatching(/nothing is timed/)], {}]);
});

it.each([
  ['bad-number', 'create_clock -period 0 ck'],
  ['bad-number', 'set_load 1,5 q'],
  ['bad-syntax', 'create_clock ck -period'],
  ['bad-syntax', 'set_load 1 q d'],
  ['bad-syntax', 'set_load 1 [get_ports q\n'],
  ['bad-syntax', 'set_false_path'],
  ['unclosed-string', 'set a "b\n'],
  ['bad-waveform', 'create_clock -period 1 -waveform {1} ck'],
  ['unknown-variable', 'set a $::env(HOME)'],
  ['bad-expression', 'expr 1 / 0'],
  ['bad-unit', 'set_units -time hours'],
  ['nested-too-deep', 'set a {[expr $a]}; expr $a'],
  ['nested-too-deep', '[list '.repeat(300)],
  ['token-too-long', `set a x${'; set a $a$a'.repeat(30)}`],
])('refuses with %s, case %#', async (code, line) => {
  await expect(read(CLOCK + line)).rejects.toMatchObject({ code, line: 2 });
});

it.each([
  ['5 / 2', '2'],
  ['-5 / 2', '-3'],
  ['5 / 2.0', '2.5'],
  ['2.0 * 3', '6.0'],
  ['1 + 2 * 3 - 4', '3'],
  ['2 ** 3 ** 2', '512'],
  ['double(1) / 4 + max(1, 2)', '2.25'],
  ['1e-1 < .2 ? 3 : 4', '3'],
])('works out %s as Tcl does', (expression, value) => expect(calculate(expression)).toBe(value));

it('matches patterns as a regular expression does', () => {
  const text = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });
  const agrees = (pattern: string, name: string) =>
    matchesGlob(pattern, name) ===
    new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(name);
  fc.assert(fc.property(text('ab*?'), text('ab'), agrees), { seed: 1, numRuns: 2000 });
});

it.each(Object.entries(RESPELLINGS))('reads the same with %s', async (_, respell) => {
  expect((await read(respell(SAMPLE))).constraints).toEqual((await read(SAMPLE)).constraints);
});

it('reads a damaged file or says where it is damaged', () =>
  expectMutantsHandled({ ...INPUTS, 'top.sdc': SAMPLE }, 'top.sdc', 60, (paths) => readWith(READERS, paths)));

import { Random } from '@cellwright/kernel';
import type { OptionValues } from '@cellwright/kernel';
import { copyPlacement, NetlistEditor, pinName } from '@cellwright/model';
import type { CheckKind, SignOffEngine, SignOffOptions } from '@cellwright/model';
import lefdef from '@cellwright/plugin-lefdef';
import liberty from '@cellwright/plugin-liberty';
import sdc from '@cellwright/plugin-sdc';
import sta from '@cellwright/plugin-sta';
import verilog from '@cellwright/plugin-verilog';
import { createService } from '@cellwright/testkit';
import { readWith, saved } from './readers.js';
import type { Files } from './readers.js';
import { gate, TECH } from './silicon.js';

/** Every table is a plane, base + bySlew × slew + byLoad × load, so that tests can do the sums by hand. */
function plane(kind: string, base: number, bySlew: number, byLoad: number, template = 'delay') {
  const rows = [0, 1].map(
    (slew) => `"${[0, 1].map((load) => base + bySlew * slew + byLoad * load).join(', ')}"`,
  );
  return `${kind} (${template}) { values (${rows.join(', \\\n')}); }\n`;
}

/** A rise takes `base` + 0.1 × slew + 2 × load, and a fall 0.01 more. Slews are 0.02 + 0.2 × slew + 3 × load. */
function arc(from: string, base: number, attributes: string) {
  const tables = [
    plane('cell_rise', base, 0.1, 2),
    plane('cell_fall', base + 0.01, 0.1, 2),
    plane('rise_transition', 0.02, 0.2, 3),
    plane('fall_transition', 0.02, 0.2, 3),
  ];
  return `timing () { related_pin : "${from}"; ${attributes}\n${tables.join('')}}\n`;
}

/** Setup takes 0.05 + 0.3 × the clock's slew + 0.5 × the data's, and 0.02 more for a fall. */
function setup(type: string) {
  const tables =
    plane('rise_constraint', 0.05, 0.3, 0.5, 'check') + plane('fall_constraint', 0.07, 0.3, 0.5, 'check');
  return `timing () { related_pin : "CK"; timing_type : ${type};\n${tables}}\n`;
}

const input = (name: string, body = '') =>
  `pin (${name}) { direction : input; capacitance : 0.01; ${body}}\n`;
const output = (logic: string, arcs: string) =>
  `pin (Y) { direction : output; function : "${logic}";\n${arcs}}\n`;
const [SAME, OPPOSITE] = ['timing_sense : positive_unate;', 'timing_sense : negative_unate;'];
const register = (storage: string, launch: string, check: string, more = '') =>
  `${storage}\n${input('D', setup(check))}${input('CK', 'clock : true; ')}${output('IQ', arc('CK', 0.3, `timing_type : ${launch};`) + more)}`;

const TYPES: Record<string, { inputs: string[]; body: string }> = {
  INV: { inputs: ['A'], body: input('A') + output('!A', arc('A', 0.1, OPPOSITE)) },
  BUF: { inputs: ['A'], body: input('A') + output('A', arc('A', 0.2, SAME)) },
  NAND: {
    inputs: ['A', 'B'],
    body: input('A') + input('B') + output('!(A & B)', arc('A', 0.12, OPPOSITE) + arc('B', 0.15, OPPOSITE)),
  },
  XOR: {
    inputs: ['A', 'B'],
    body:
      input('A') +
      input('B') +
      output(
        'A ^ B',
        arc('A', 0.2, `when : "!B"; ${SAME}`) +
          arc('A', 0.4, `when : "B"; ${OPPOSITE}`) +
          arc('B', 0.25, 'timing_sense : non_unate;'),
      ),
  },
  TIE0: { inputs: [], body: output('0', '') },
  DFF: {
    inputs: ['D', 'CK'],
    body: register('ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }', 'rising_edge', 'setup_rising'),
  },
  DFFN: {
    inputs: ['D', 'CK'],
    body: register('ff (IQ, IQN) { next_state : "D"; clocked_on : "!CK"; }', 'falling_edge', 'setup_falling'),
  },
  LATCH: {
    inputs: ['D', 'CK'],
    body: register(
      'latch (IQ, IQN) { data_in : "D"; enable : "CK"; }',
      'rising_edge',
      'setup_falling',
      arc('D', 0.3, SAME),
    ),
  },
};

const THRESHOLDS = Object.entries({ slew_lower: 20, slew_upper: 80, input: 50, output: 50 })
  .flatMap(([name, share]) => ['rise', 'fall'].map((edge) => `${name}_threshold_pct_${edge} : ${share};\n`))
  .join('');

/** A library made up for the tests. Every input has 0.01 pF. */
export const LIB = `/* made up */
library (tiny) {
delay_model : table_lookup;
time_unit : "1ns";
capacitive_load_unit (1, pf);
pulling_resistance_unit : "1kohm";
${THRESHOLDS}default_wire_load : "guess";
wire_load ("guess") { capacitance : 0.001; resistance : 0.1; slope : 5; fanout_length (1, 10); fanout_length (3, 30); }
lu_table_template (delay) {
  variable_1 : input_net_transition; variable_2 : total_output_net_capacitance; index_1 ("0, 1"); index_2 ("0, 1");
}
lu_table_template (check) {
  variable_1 : related_pin_transition; variable_2 : constrained_pin_transition; index_1 ("0, 1"); index_2 ("0, 1");
}
${Object.entries(TYPES)
  .map(([name, { body }]) => `cell (${name}) {\narea : 4;\n${body}}\n`)
  .join('')}}
`;

/** The same with hold times of 0.03 + 0.2 × the clock's slew - 0.1 × the data's, and 0.01 more for a fall; and with limits. */
export const SIGN_OFF_LIB = LIB.replace(
  /timing \(\) \{ related_pin : "CK"; timing_type : setup_(\w+);/g,
  (setup, edge) =>
    `timing () { related_pin : "CK"; timing_type : hold_${edge};
${plane('rise_constraint', 0.03, 0.2, -0.1, 'check')}${plane('fall_constraint', 0.04, 0.2, -0.1, 'check')}}\n${setup}`,
)
  .replaceAll('direction : output;', 'direction : output; max_capacitance : 0.1;')
  .replace('time_unit', 'default_max_transition : 0.3; nom_voltage : 1; time_unit');

/** A slower corner of it, in which a gate's rise and fall take 0.1 more. */
export const SLOW_LIB = SIGN_OFF_LIB.replace('library (tiny)', 'library (slow)')
  .replace('nom_voltage : 1', 'nom_voltage : 0.9')
  .replace(/(?<=cell_(?:rise|fall) \(delay\) \{ values )[^;]*/g, (values) =>
    values.replace(/[\d.]+/g, (value) => String(Number(value) + 0.1)),
  );

export const TIMING_LEFS = {
  'tech.tlef': TECH,
  'cells.lef': Object.entries(TYPES)
    .map(([name, { inputs }]) => gate(name, 1, 2, inputs))
    .join(''),
};

/** A module `top`. Each gate is its type, its name, its output and its inputs, such as `NAND g y a b`. */
export function netlist(inputs: string, outputs: string, gates: string[]) {
  const words = gates.map((line) => line.split(' '));
  const ports = `${inputs} ${outputs}`.trim().split(' ');
  const declare = (kind: string, names: string[]) =>
    names
      .filter(Boolean)
      .map((name) => `${kind} ${name};\n`)
      .join('');
  const wires = [...new Set(words.map(([, , y]) => y))].filter((name) => !ports.includes(name));
  const instances = words.map(([type, name, y, ...nets]) => {
    const pins = TYPES[type].inputs.map((pin, at) => `, .${pin}(${nets[at]})`);
    return `${type} ${name} (.Y(${y})${pins.join('')});\n`;
  });
  return `module top (${ports.join(', ')});\n${declare('input', inputs.split(' '))}${declare('output', outputs.split(' '))}${declare('wire', wires)}${instances.join('')}endmodule\n`;
}

/** Inputs i0 to i3, gates g0 on, registers r0 on, and outputs o0 to o3. Every third register is on `ck2`. */
export function randomNetlist(seed: number, gates: number, registers = 6) {
  const random = new Random(seed);
  const nets = ['i0', 'i1', 'i2', 'i3', ...Array.from({ length: registers }, (_, at) => `q${at}`)];
  const any = () => nets[random.int(nets.length)];
  const lines = ['TIE0 tie zero', 'INV ckinv ckn ck'];
  for (let at = 0; at < gates; at++) {
    const type = ['INV', 'BUF', 'NAND', 'NAND', 'XOR'][random.int(5)];
    lines.push(`${type} g${at} n${at} ${any()} ${random.int(12) === 0 ? 'zero' : any()}`);
    nets.push(`n${at}`);
  }
  const late = () => nets[nets.length - 1 - random.int(Math.ceil(gates / 2))];
  for (let at = 0; at < registers; at++)
    lines.push(
      `${at % 5 === 4 ? 'DFFN' : 'DFF'} r${at} q${at} ${late()} ${at % 3 === 2 ? 'ck2' : at === 3 ? 'ckn' : 'ck'}`,
    );
  for (let at = 0; at < 4; at++) lines.push(`BUF b${at} o${at} ${late()}`);
  return netlist('ck ck2 i0 i1 i2 i3', 'o0 o1 o2 o3', lines);
}

/** Like `randomNetlist`, with a tree of clock buffers, a clock gate, a divider, and a latch for every `latchEvery` registers. */
export function clockedNetlist(seed: number, gates: number, latchEvery = Infinity) {
  const clocks = ['ck1', 'ck3', 'ck2', 'ckn', 'ck4', 'gated', 'half', 'ck4'];
  const tree = [
    'BUF cb1 ck1 ck',
    'BUF cb3 ck3 ck1',
    'BUF cb4 ck4 ck1',
    'NAND gate gated ck3 en',
    'DFFN enable en i0 ck3',
  ];
  const divider = ['INV toggle halfn half', 'DFF divider half halfn ck4'];
  const added = netlist('', '', [...tree, ...divider]).split('\n');
  return randomNetlist(seed, gates, clocks.length)
    .replace(/^DFFN? r(\d)(.*)CK\(\w+\)/gm, (line, at, pins) => {
      const type = (Number(at) + 1) % latchEvery === 0 ? 'LATCH' : line.split(' ')[0];
      return `${type} r${at}${pins}CK(${clocks[at]})`;
    })
    .replace('TIE0', `${added.slice(1, -2).join('\n')}\nTIE0`);
}

export const RANDOM_SDC = `create_clock -name a -period 2 [get_ports ck]
create_clock -name b -period 3 -waveform {0.5 2} [get_ports ck2]
set_input_delay 0.2 -clock a [get_ports i*]
set_output_delay 0.3 -clock a [all_outputs]
`;

export const TIMING_READERS = [lefdef, liberty, verilog, sdc];

export function timingFiles(source: string, constraints: string, libs: Files = { 'cells.lib': LIB }) {
  return { ...TIMING_LEFS, ...libs, 'top.v': source, 'top.sdc': constraints };
}

/** Reads a netlist and its constraints. `placement` scatters the cells over a die of 500 microns. */
export async function timedDesign(
  source: string,
  constraints: string,
  options: OptionValues = {},
  libs?: Files,
) {
  const read = await readWith(TIMING_READERS, saved(timingFiles(source, constraints, libs)));
  const side = 500 * read.design.units.scale;
  const design = { ...read.design, die: { x0: 0, y0: 0, x1: side, y1: side } };
  const [placement, random] = [copyPlacement(read.placement), new Random(1)];
  for (const axis of [placement.x, placement.y]) axis.forEach((_, cell) => (axis[cell] = random.int(side)));
  const { artifacts } = read.state;
  const engine = await createService('timing-engine', sta, { options });
  const open = () => engine.open(design, artifacts);
  const timer = open();
  timer.update();
  const slacks = () =>
    Object.fromEntries(timer.endpoints().map(({ pin, slack }) => [pinName(design, pin), slack]));
  return { design, placement, artifacts, warnings: read.warnings, timer, engine, open, slacks };
}

/** The same with an editor and a sign-off timer on it. `slacks` are by name, and `pin` finds one such as `g/Y`. */
export async function editedDesign(
  source: string,
  constraints: string,
  how: SignOffOptions = { wires: 'none' },
  libs: Files = { 'cells.lib': SIGN_OFF_LIB },
) {
  const read = await timedDesign(source, constraints, { resistance: 5, capacitance: 0.1 }, libs);
  const { design, artifacts } = read;
  const engine = read.engine as unknown as SignOffEngine;
  const editor = new NetlistEditor(design, read.placement);
  const open = (options = how, more = {}) => engine.openSignOff(editor, { ...artifacts, ...more }, options);
  const timer = open();
  const names = Array.from(design.pins.cell, (_, pin) => pinName(design, pin));
  const slacks = (check: CheckKind = 'setup') =>
    Object.fromEntries(timer.endpoints(check).map(({ pin, slack }) => [names[pin], slack]));
  return { ...read, editor, timer, open, slacks, pin: (name: string) => names.indexOf(name) };
}

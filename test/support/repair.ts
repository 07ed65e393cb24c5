import { Random } from '@cellwright/kernel';
import type { OptionValues, Plugin } from '@cellwright/kernel';
import { checkPlacement, NetlistEditor, proveSameLogic, TIMING_LIBRARY } from '@cellwright/model';
import abacus from '@cellwright/plugin-abacus';
import lefdef from '@cellwright/plugin-lefdef';
import liberty from '@cellwright/plugin-liberty';
import sdc from '@cellwright/plugin-sdc';
import sta from '@cellwright/plugin-sta';
import verilog from '@cellwright/plugin-verilog';
import { createService, runPlugin } from '@cellwright/testkit';
import { expect } from 'vitest';
import { readWith, saved } from './readers.js';
import { defWith, gate, TECH } from './silicon.js';

/** A plane over slew and load. */
function table(kind: string, base: number, bySlew: number, byLoad: number, template = 'delay') {
  const rows = [0, 1].map((slew) => `"${[0, 1].map((load) => base + bySlew * slew + byLoad * load)}"`);
  return `${kind} (${template}) { values (${rows}); }\n`;
}

function arc(from: string, base: number, size: number, attributes = '') {
  const tables = ['rise', 'fall'].map(
    (edge) => table(`cell_${edge}`, base, 0.2, 3 / size) + table(`${edge}_transition`, 0.01, 0.1, 6 / size),
  );
  return `timing () { related_pin : "${from}"; ${attributes}\n${tables.join('')}}\n`;
}

function check(type: string, margin: number) {
  const tables = ['rise', 'fall'].map((edge) => table(`${edge}_constraint`, margin, 0, 0, 'check'));
  return `timing () { related_pin : "CK"; timing_type : ${type};\n${tables.join('')}}\n`;
}

/** `delays` has the inputs, each with its delay at no load. A cell with `stages` hides its size from its inputs. */
const KINDS = {
  INV: { logic: '!A', delays: { A: 0.01 }, sizes: [1, 2, 4], sites: 2 },
  BUF: { logic: 'A', delays: { A: 0.03 }, sizes: [1, 2, 4, 8], sites: 3, stages: true },
  DLY: { logic: 'A', delays: { A: 0.12 }, sizes: [1], sites: 5, stages: true },
  NAND: { logic: '!(A & B)', delays: { A: 0.012, B: 0.04 }, sizes: [1, 2, 4], sites: 3 },
  AND: { logic: 'A & B', delays: { A: 0.04, B: 0.04 }, sizes: [1, 2], sites: 4, stages: true },
  XOR: { logic: 'A ^ B', delays: { A: 0.04, B: 0.045 }, sizes: [1, 2], sites: 6 },
  AOI: { logic: '!((A & B) | C)', delays: { A: 0.02, B: 0.03, C: 0.015 }, sizes: [1, 2], sites: 4 },
  TIE0: { logic: '0', delays: {}, sizes: [1], sites: 2 },
  TIE1: { logic: '1', delays: {}, sizes: [1], sites: 2 },
  DFF: { logic: 'IQ', delays: { D: 0, CK: 0.06 }, sizes: [1, 2], sites: 12, stages: true, clock: 'CK' },
  DFFN: { logic: 'IQ', delays: { D: 0, CK: 0.06 }, sizes: [1], sites: 12, stages: true, clock: '!CK' },
};

const CELLS = Object.entries(KINDS).flatMap(([kind, { logic, delays, sizes, sites, stages, clock }]) =>
  sizes.map((size) => {
    const edge = clock === 'CK' ? 'rising' : 'falling';
    const inputs = Object.keys(delays).map((name) => {
      const checks = clock && name === 'D' ? check(`setup_${edge}`, 0.03) + check(`hold_${edge}`, 0.02) : '';
      const capacitance = 0.002 * (stages ? Math.sqrt(size) : size);
      return `pin (${name}) { direction : input; capacitance : ${capacitance}; clock : ${name === 'CK'}; ${checks}}\n`;
    });
    const arcs = clock
      ? [arc('CK', delays.CK, size, `timing_type : ${edge}_edge;`)]
      : Object.entries(delays).map(([name, delay]) => arc(name, delay, size));
    const storage = clock ? `ff (IQ, IQN) { next_state : "D"; clocked_on : "${clock}"; }\n` : '';
    const output = `pin (Y) { direction : output; function : "${logic}"; max_capacitance : ${0.06 * size};\n${arcs.join('')}}\n`;
    const name = `${kind}_${size}`;
    const width = (sites + 2 * (size - 1)) / 5;
    return {
      lib: `cell (${name}) {\narea : ${2 * width};\n${storage}${inputs.join('')}${output}}\n`,
      lef: gate(name, width, 2, Object.keys(delays)),
    };
  }),
);

/** A library made up for the tests of repair, with several sizes of each cell. */
export const SIZED_LIB = `library (sized) {
delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf); pulling_resistance_unit : "1kohm";
default_max_transition : 0.3;
lu_table_template (delay) {
  variable_1 : input_net_transition; variable_2 : total_output_net_capacitance; index_1 ("0, 1"); index_2 ("0, 1");
}
lu_table_template (check) {
  variable_1 : related_pin_transition; variable_2 : constrained_pin_transition; index_1 ("0, 1"); index_2 ("0, 1");
}
${CELLS.map(({ lib }) => lib).join('')}}
`;

export const SIZED_FILES = {
  'tech.tlef': TECH,
  'cells.lef': CELLS.map(({ lef }) => lef).join(''),
  'cells.lib': SIZED_LIB,
};

/** A module `top`. Each gate is its master, its name, its output and its inputs, such as `NAND_1 g y a b`. */
export function sizedNetlist(inputs: string, outputs: string, gates: string[]) {
  const declared = (kind: string, names: string) => (names ? `${kind} ${names.split(' ')};\n` : '');
  const instances = gates.map((line) => {
    const [master, name, y, ...nets] = line.split(' ');
    const pins = Object.keys(KINDS[master.split('_')[0]].delays).map((pin, at) => `, .${pin}(${nets[at]})`);
    return `${master} ${name} (.Y(${y})${pins.join('')});\n`;
  });
  const ports = `${inputs} ${outputs}`.trim().split(' ');
  const wires = gates.map((line) => line.split(' ')[2]).filter((name) => !ports.includes(name));
  const header =
    declared('input', inputs) + declared('output', outputs) + declared('wire', [...new Set(wires)].join(' '));
  return `module top (${ports});\n${header}${instances.join('')}endmodule\n`;
}

export const times = <T>(count: number, make: (at: number) => T) =>
  Array.from({ length: count }, (_, at) => make(at));

/** Inputs ck and i0 to i3, outputs o0 to o3, and gates between registers, some with many loads. */
export function randomGates(seed: number, count: number, registers = 12) {
  const random = new Random(seed);
  const nets = [...times(4, (at) => `i${at}`), ...times(registers, (at) => `q${at}`)];
  const any = () =>
    nets[random.int(4) === 0 ? random.int(6) : nets.length - 1 - random.int(Math.min(nets.length, 40))];
  const gates = times(count, (at) => {
    const kind = ['INV', 'BUF', 'NAND', 'NAND', 'XOR', 'AOI', 'AND'][random.int(7)];
    const line = `${kind}_${1 + random.int(2)} g${at} n${at} ${any()} ${any()} ${any()}`;
    nets.push(`n${at}`);
    return line;
  });
  return [
    ...gates,
    ...times(registers, (at) => `DFF_1 r${at} q${at} ${any()} ck`),
    ...times(4, (at) => `INV_1 b${at} o${at} ${any()}`),
  ];
}

export const randomCircuit = (...settings: Parameters<typeof randomGates>) =>
  sizedNetlist('ck i0 i1 i2 i3', 'o0 o1 o2 o3', randomGates(...settings));

export const clockOf = (period: number) => `create_clock -name ck -period ${period} [get_ports ck]
set_input_delay 0.05 -clock ck [all_inputs -no_clocks]
set_output_delay 0.05 -clock ck [all_outputs]
`;

export function readSized(source: string, more: Record<string, string> = {}) {
  return readWith(
    [lefdef, liberty, verilog, sdc].flat(),
    saved({ ...SIZED_FILES, 'top.v': source, ...more }),
  );
}

/** Scatters the cells and ports over a square core, and legalizes them. */
export async function placedCircuit(source: string, constraints: string, microns = 60, more = {}) {
  const files = { 'top.def': defWith(microns / 2, 5 * microns, ''), 'top.sdc': constraints, ...more };
  const { design, placement, state } = await readSized(source, files);
  const random = new Random(1);
  for (const axis of [placement.x, placement.y])
    axis.forEach((_, cell) => (axis[cell] = (2 + random.int(microns - 4)) * design.units.scale));
  const legal = await runPlugin(abacus, { design, placement });
  return { design, placement: legal.state.placement, artifacts: state.artifacts };
}

type Input = Awaited<ReturnType<typeof placedCircuit>>;

export const WITH_TIMER = { services: [sta] };

export async function timerOf({ design, placement, artifacts }: Input, options = {}) {
  const engine = await createService('timing-engine', sta);
  return engine.openSignOff(new NetlistEditor(design, placement), artifacts, options);
}

/** Runs a repair, and asserts what every repair promises: a legal placement and the same logic. */
export async function repaired(plugin: Plugin, input: Input, options: OptionValues = {}) {
  const { design, state, history, failure } = await runPlugin(plugin, input, { ...WITH_TIMER, options });
  expect(failure).toBeUndefined();
  expect(checkPlacement(design, state.placement)).toEqual([]);
  expect(proveSameLogic(input.design, design, state.artifacts[TIMING_LIBRARY]).violations).toEqual([]);
  const result = { design, placement: state.placement, artifacts: state.artifacts };
  const masters = new Map(
    design.cells.names.map((name, cell) => [name, design.library.masters[design.cells.master[cell]]?.name]),
  );
  const added = (purpose: string) => design.cells.names.filter((name) => name.startsWith(`${purpose}_`));
  return { ...result, timer: await timerOf(result), record: history.at(-1), masters, added };
}

export const areaOf = ({ design: { cells, units } }: Pick<Input, 'design'>) =>
  cells.width.reduce((sum, width, cell) => sum + width * cells.height[cell], 0) / units.scale ** 2;

// Every delay is a straight line in the input's slew and the output's load. Units are ns and pF.
import { CELL_HEIGHT, DEMO_CELLS, PITCH } from './cells.js';
import type { DemoCell } from './cells.js';

const SLEWS = [0.01, 1.5];
const LOADS = [0.001, 0.6];
/** Of the weakest gate, in ns per pF. */
const RESISTANCE = 6;

function table(
  name: string,
  template: string,
  columns: readonly number[],
  value: (slew: number, other: number) => number,
): string {
  const rows = SLEWS.map((slew) => `"${columns.map((other) => value(slew, other).toFixed(4)).join(', ')}"`);
  return `${name} (${template}) { values (${rows.join(', ')}); }`;
}

function arc({ width, drive = 1 }: DemoCell, from: string, kind: string): string {
  const own = drive === 1 ? 0.01 * width : 0.04;
  const tables = ['rise', 'fall'].flatMap((edge) => [
    table(`cell_${edge}`, 'delay', LOADS, (slew, load) => own + 0.15 * slew + (RESISTANCE * load) / drive),
    table(
      `${edge}_transition`,
      'delay',
      LOADS,
      (slew, load) => 0.02 + 0.05 * slew + (1.5 * RESISTANCE * load) / drive,
    ),
  ]);
  return `      timing () {\n        related_pin : "${from}"; ${kind};\n        ${tables.join('\n        ')}\n      }\n`;
}

function constraint(type: string, time: number): string {
  const tables = ['rise', 'fall'].map((edge) => table(`${edge}_constraint`, 'check', SLEWS, () => time));
  return `      timing () { related_pin : "CK"; timing_type : ${type}; ${tables.join(' ')} }\n`;
}

function cellOf(cell: DemoCell): string {
  const { name, width, inputs = [], outputs = {}, drive = 1 } = cell;
  const isFlipFlop = inputs.includes('CK');
  const inputPins = inputs.map((pin) => {
    const checks =
      isFlipFlop && pin === 'D' ? constraint('setup_rising', 0.08) + constraint('hold_rising', 0.02) : '';
    const capacitance = (0.0015 + 0.0005 * drive).toFixed(4);
    return `    pin (${pin}) {\n      direction : input; capacitance : ${capacitance};${pin === 'CK' ? ' clock : true;' : ''}\n${checks}    }\n`;
  });
  const outputPins = Object.entries(outputs).map(([pin, logic]) => {
    const sense = logic.includes('^')
      ? 'non_unate'
      : logic.includes('!')
        ? 'negative_unate'
        : 'positive_unate';
    const arcs = isFlipFlop
      ? [arc(cell, 'CK', 'timing_type : rising_edge')]
      : inputs.map((input) => arc(cell, input, `timing_sense : ${sense}`));
    return `    pin (${pin}) {\n      direction : output; function : "${logic}"; max_capacitance : ${(0.075 * drive).toFixed(3)};\n${arcs.join('')}    }\n`;
  });
  const state = isFlipFlop ? '    ff (IQ, IQN) { next_state : "D"; clocked_on : "CK"; }\n' : '';
  return `  cell (${name}) {\n    area : ${width * PITCH * CELL_HEIGHT};\n${state}${[...inputPins, ...outputPins].join('')}  }\n`;
}

export function liberty(): string {
  const thresholds = ['rise', 'fall'].map(
    (edge) =>
      `  input_threshold_pct_${edge} : 50; output_threshold_pct_${edge} : 50;\n` +
      `  slew_lower_threshold_pct_${edge} : 20; slew_upper_threshold_pct_${edge} : 80;\n`,
  );
  return `library (demo) {
  delay_model : table_lookup;
  time_unit : "1ns";
  capacitive_load_unit (1, pf);
  pulling_resistance_unit : "1kohm";
  default_max_transition : 1.0;
${thresholds.join('')}  lu_table_template (delay) {
    variable_1 : input_net_transition; index_1 ("${SLEWS.join(', ')}");
    variable_2 : total_output_net_capacitance; index_2 ("${LOADS.join(', ')}");
  }
  lu_table_template (check) {
    variable_1 : related_pin_transition; index_1 ("${SLEWS.join(', ')}");
    variable_2 : constrained_pin_transition; index_2 ("${SLEWS.join(', ')}");
  }
${DEMO_CELLS.map(cellOf).join('')}}
`;
}

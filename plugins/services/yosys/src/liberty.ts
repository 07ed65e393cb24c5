// Yosys gets the library as Cellwright read it, so packed files, several files and don't-use cells need no care.
import { FALL, lookUp, PinDirection, RISE, Sense } from '@cellwright/model';
import type { Logic, LookupTable, TimingArc, TimingCell, TimingLibrary, TimingPin } from '@cellwright/model';

const OPERATORS = { and: ' & ', or: ' | ', xor: ' ^ ' };
const SENSES: Record<number, string> = {
  [Sense.Positive]: 'positive_unate',
  [Sense.Negative]: 'negative_unate',
};
const DIRECTIONS: Record<number, string> = { [PinDirection.Output]: 'output', [PinDirection.Inout]: 'inout' };

/** Every table is sampled on this many slews and loads. ABC wants the tables of one arc to be of one size. */
const POINTS = 5;

export function libertyText({ cells }: TimingLibrary, wanted: (cell: string) => boolean): string {
  const steps = `"${[...Array(POINTS).keys()].join(', ')}"`;
  return [
    'library (cells) {',
    'delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf);',
    'lu_table_template (grid) {',
    'variable_1 : input_net_transition; variable_2 : total_output_net_capacitance;',
    `index_1 (${steps}); index_2 (${steps});\n}`,
    ...[...cells].filter(([name]) => wanted(name)).flatMap(([name, cell]) => cellLines(name, cell)),
    '}\n',
  ].join('\n');
}

function cellLines(name: string, { area, pins, buses = new Map(), state }: TimingCell): string[] {
  const inBus = new Set([...buses.values()].flat());
  const rules = Object.entries(state?.rules ?? {}).map(([key, value]) => `${key} : "${value}";`);
  return [
    `cell ("${name}") {`,
    `area : ${area};`,
    ...(state ? [`${state.group} (${state.variables.join(', ')}) {`, ...rules, '}'] : []),
    ...[...buses].flatMap(([bus, bits]) => busLines(bus, bits.length, pins.get(bits[0]))),
    ...[...pins].filter(([pin]) => !inBus.has(pin)).flatMap(([pin, timing]) => pinLines(pin, timing)),
    '}',
  ];
}

function busLines(name: string, width: number, first?: TimingPin): string[] {
  const type = `base_type : array; data_type : bit; bit_width : ${width}; bit_from : ${width - 1}; bit_to : 0;`;
  const direction = DIRECTIONS[first?.direction ?? 0] ?? 'input';
  return [
    `type (${name}_bits) { ${type} downto : true; }`,
    `bus (${name}) { bus_type : ${name}_bits; direction : ${direction}; }`,
  ];
}

function pinLines(name: string, pin: TimingPin): string[] {
  const arcs = new Map(pin.arcs.filter(({ kind }) => kind === 'logic').map((arc) => [arc.from, arc]));
  return [
    `pin ("${name}") {`,
    `direction : ${DIRECTIONS[pin.direction] ?? 'input'}; capacitance : ${Math.max(...pin.capacitance)};`,
    ...(pin.function === undefined ? [] : [`function : "${logicText(pin.function)}";`]),
    ...(pin.floatsWhen === undefined ? [] : [`three_state : "${logicText(pin.floatsWhen)}";`]),
    ...[...arcs.values()].flatMap(arcLines),
    '}',
  ];
}

function arcLines({ from, sense, models }: TimingArc): string[] {
  const rise = models[RISE] ?? models[FALL];
  const fall = models[FALL] ?? rise;
  if (!rise || !fall) return [];
  return [
    `timing () { related_pin : "${from}"; timing_sense : ${SENSES[sense] ?? 'non_unate'};`,
    tableText('cell_rise', rise.delay),
    tableText('rise_transition', rise.slew),
    tableText('cell_fall', fall.delay),
    tableText('fall_transition', fall.slew),
    '}',
  ];
}

function tableText(name: string, table: LookupTable): string {
  const [slews, loads] = [table.x, table.y].map((axis) => {
    const low = axis[0] || 1e-4;
    const high = Math.max(axis[axis.length - 1], 10 * low);
    return Array.from({ length: POINTS }, (_, step) => low * (high / low) ** (step / (POINTS - 1)));
  });
  const list = (values: number[]): string => `"${values.map((value) => value.toFixed(6)).join(', ')}"`;
  const rows = slews.map((slew) => list(loads.map((load) => lookUp(table, slew, load))));
  return `${name} (grid) { index_1 (${list(slews)}); index_2 (${list(loads)}); values (${rows.join(', ')}); }`;
}

function logicText(logic: Logic): string {
  if (typeof logic !== 'object') return typeof logic === 'string' ? logic : String(Number(logic));
  const operands = logic.operands.map(logicText);
  return logic.operator === 'not' ? `(!${operands[0]})` : `(${operands.join(OPERATORS[logic.operator])})`;
}

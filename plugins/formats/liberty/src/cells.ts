import { PinDirection } from '@cellwright/model';
import type { TimingCell, TimingPin } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { arcOf, checkOf, EARLY_CHECK, LATE_CHECK } from './arcs.js';
import { logicOf } from './logic.js';
import { capacitancesOf, limitsOf } from './loads.js';
import type { Group } from './syntax.js';
import type { Tables } from './tables.js';
import { leakageOf } from './units.js';

const DIRECTIONS = new Map<string, PinDirection>([
  ['input', PinDirection.Input],
  ['output', PinDirection.Output],
  ['inout', PinDirection.Inout],
]);

/** Such a cell looks like a buffer or a gate, but is there for the sake of a supply. */
const POWER_DOMAIN_FLAGS = ['is_level_shifter', 'is_isolation_cell', 'always_on'];

/** Checks between two pins that are not made. */
const OTHER_CHECK = /^(non_seq_setup|non_seq_hold|nochange|skew)_/;

const WIDEST_BUS = 2 ** 14;

/** The groups that describe one pin: its own first, then that of its bus. */
type Descriptions = Group[];

export function readCell(cell: Group, library: Group, common: Tables): TimingCell {
  const tables = common.forCell(cell);
  const described = new Map<string, Descriptions>();
  const buses = new Map<string, string[]>();
  const describe = (names: readonly string[], group: Group): void =>
    names.forEach((name) => described.set(name, [group, ...(described.get(name) ?? [])]));
  for (const group of cell.all('pin', 'bus', 'bundle')) {
    const bits = group.kind === 'pin' ? expand(group.names, group) : membersOf(group, cell, library);
    if (group.kind !== 'pin') buses.set(group.names[0], bits);
    describe(bits, group);
    for (const pin of group.all('pin')) describe(expand(pin.names, pin), pin);
  }

  const latches = cell.all('latch', 'latch_bank');
  const latched = new Set(latches.flatMap((latch) => latch.text('data_in')?.match(/[\w[\]]+/g) ?? []));
  const pins = new Map<string, TimingPin>();
  const unread = new Set<string>();
  for (const [name, groups] of described) {
    const owner = (attribute: string): Group =>
      groups.find((group) => group.attributes.has(attribute)) ?? groups[0];
    const way = owner('direction').text('direction') ?? '';
    if (way === 'internal') {
      const timed = groups.some((group) => group.all('timing').some((timing) => timing.groups.length > 0));
      if (timed) unread.add('arcs through internal pins');
      continue;
    }
    const setting = { tables, latched, function: logicOf(owner('function'), 'function') };
    const timings = groups
      .flatMap((group) => group.all('timing'))
      .flatMap((timing) => relatedPins(timing, name, buses).map((related) => ({ timing, related })));
    for (const { timing } of timings) {
      const other = OTHER_CHECK.exec(timing.text('timing_type') ?? '');
      if (other) unread.add(`${other[1]} checks`);
    }
    pins.set(name, {
      direction: DIRECTIONS.get(way) ?? PinDirection.Unknown,
      ...capacitancesOf(owner, way, library, tables),
      ...limitsOf(owner, way, library, tables.units),
      isClock: owner('clock').text('clock') === 'true',
      function: setting.function,
      floatsWhen: logicOf(owner('three_state'), 'three_state'),
      arcs: timings.flatMap(({ timing, related }) => arcOf(timing, related, setting) ?? []),
      checks: timings.flatMap(({ timing, related }) => checkOf(timing, related, tables, LATE_CHECK) ?? []),
      holds: timings.flatMap(({ timing, related }) => checkOf(timing, related, tables, EARLY_CHECK) ?? []),
    });
  }
  const storage =
    cell.all('ff', 'ff_bank').length > 0 ? 'flip-flop' : latches.length > 0 ? 'latch' : undefined;
  const marked = (...flags: string[]): boolean => flags.some((flag) => cell.text(flag) === 'true');
  return {
    area: cell.number('area') ?? 0,
    storage,
    stateRules: stateRulesOf(cell),
    state: stateOf(cell),
    dontUse: marked('dont_use', ...POWER_DOMAIN_FLAGS),
    dontTouch: marked('dont_touch', ...POWER_DOMAIN_FLAGS),
    footprint: cell.text('cell_footprint'),
    leakage: leakageOf(cell, library),
    gatesClock: cell.attributes.has('clock_gating_integrated_cell'),
    ...(unread.size > 0 && { unread: [...unread] }),
    pins,
    ...(buses.size > 0 && { buses }),
  };
}

function stateOf(cell: Group): TimingCell['state'] {
  const [only, another] = cell.all('ff', 'latch');
  if (!only || another) return undefined;
  const rules = Object.fromEntries([...only.attributes].map(([name, { values }]) => [name, values.join()]));
  return { group: only.kind, variables: only.names, rules };
}

function stateRulesOf(cell: Group): string | undefined {
  const rules = cell.all('ff', 'ff_bank', 'latch', 'latch_bank', 'statetable').map((group) => {
    const attributes = [...group.attributes].map(([name, { values }]) => `${name}=${values.join()}`);
    return `${group.kind}(${group.names.join()}) ${attributes.sort().join(';')}`;
  });
  const gating = cell.text('clock_gating_integrated_cell');
  return (
    [...rules, gating ?? '']
      .join(' ')
      .replace(/[\s\\]+/g, ' ')
      .trim() || undefined
  );
}

/** `related_pin` pairs two buses of one width bit by bit; `related_bus_pins` joins every bit to every bit. */
function relatedPins(timing: Group, pin: string, buses: ReadonlyMap<string, string[]>): string[] {
  const bitsOf = (attribute: string): string[][] =>
    (timing.text(attribute)?.match(/\S+/g) ?? []).map((name) => buses.get(name) ?? expand([name], timing));
  const own = [...buses.values()].find((bits) => bits.includes(pin));
  const paired = bitsOf('related_pin').map((bits) =>
    bits.length === own?.length ? [bits[own.indexOf(pin)]] : bits,
  );
  return [...paired, ...bitsOf('related_bus_pins')].flat();
}

function membersOf(group: Group, cell: Group, library: Group): string[] {
  if (group.kind === 'bundle') return [...(group.attributes.get('members')?.values ?? [])];
  const name = group.text('bus_type') ?? '';
  const type = [...cell.all('type'), ...library.all('type')].find(({ names }) => names[0] === name);
  if (!type) {
    const message = `The bus type ${quote(name)} is not defined.`;
    throw group.error('bus_type', 'bad-bus', message, 'Add its type group, or correct the name.');
  }
  const from = type.number('bit_from') ?? 0;
  const to = type.number('bit_to') ?? (from > 0 ? 0 : (type.number('bit_width') ?? 1) - 1);
  return expand([`${group.names[0]}[${from}:${to}]`], group);
}

/** Spells out ranges such as `D[3:0]`. */
function expand(names: readonly string[], group: Group): string[] {
  return names.flatMap((name) => {
    const range = /^(.*)\[(\d+):(\d+)\]$/.exec(name);
    if (!range) return name;
    const [from, to] = [Number(range[2]), Number(range[3])];
    const length = Math.abs(to - from) + 1;
    if (length <= WIDEST_BUS)
      return Array.from({ length }, (_, at) => `${range[1]}[${from + Math.sign(to - from) * at}]`);
    throw group.error(
      '',
      'bad-bus',
      `${quote(name)} has more than ${WIDEST_BUS} bits.`,
      'Correct its range.',
    );
  });
}

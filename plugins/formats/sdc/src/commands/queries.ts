import { PinDirection } from '@cellwright/model';
import type { TimingCell } from '@cellwright/model';
import { clocksAt, masterOf } from '../generated.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { leavesOf, nameOf, textOf, Unsupported } from '../values.js';
import type { DesignObject, Item, ObjectKind, Value } from '../values.js';
import { filtered } from './properties.js';

/** The objects of a kind that the others are connected to, or are made of. */
function related(kind: ObjectKind, others: Value, scope: Scope): DesignObject[] {
  const { objects } = scope;
  const { pins } = objects.design;
  const found = objects.resolve(others, ['port', 'pin', 'cell', 'net'], scope.warn).flatMap((other) => {
    if (kind === 'pin' && other.kind === 'cell') return objects.pinsOf(other);
    if (kind === 'cell' && other.kind === 'pin') return objects.at('cell', other.index) ?? [];
    if (kind === 'master' && other.kind === 'cell')
      return objects.find('master', objects.masterName(other.index));
    const connected = objects.connected(other);
    scope.budget.items(connected.length);
    return connected.flatMap((pin) => {
      if (kind === 'clock')
        return objects.all('clock').filter(({ index }) => clocksAt(pin, scope).has(index));
      if (kind === 'net') return objects.at('net', pins.net[pin]) ?? [];
      const cell = objects.at(kind === 'port' ? 'port' : 'cell', pins.cell[pin]);
      if (!cell) return [];
      return kind === 'pin'
        ? objects.pinsOf(cell).filter(({ masterPin }) => masterPin === pins.masterPin[pin])
        : cell;
    });
  });
  return [...new Set(found)];
}

function getter(kind: ObjectKind): Meaning {
  return {
    usage: '-hierarchical -nocase -quiet -regexp -filter= -of_objects= -leaf -include_generated_clocks',
    apply(call, scope) {
      const { objects, draft } = scope;
      const regular = call.has('-regexp');
      const matching = { hierarchical: call.has('-hierarchical'), ignoreCase: call.has('-nocase'), regular };
      const patterns = call.rest
        .flatMap((value): readonly Item[] => (regular ? textOf(value).trim().split(/\s+/) : leavesOf(value)))
        .map((item) => (typeof item !== 'string' && item.kind === kind ? item : nameOf(item)));
      const warn = (message: string): unknown => call.has('-quiet') || scope.warn(message);
      const others = call.get('-of_objects');
      let found: readonly DesignObject[];
      if (others !== undefined) found = related(kind, others, scope);
      else
        found =
          call.rest.length === 0 ? objects.all(kind) : objects.resolve(patterns, [kind], warn, matching);
      if (call.has('-include_generated_clocks')) {
        const family = new Set(found);
        for (const { index } of family)
          for (const clock of objects.all('clock')) {
            const request = draft.clocks[clock.index].request;
            if (request && masterOf(request, clock.index, scope) === index) family.add(clock);
          }
        found = [...family];
      }
      const filter = call.text('-filter');
      return filter === undefined ? found : filtered(found, filter, scope);
    },
  };
}

/** The input ports that are no clock's source. */
export function dataInputs({ draft, objects }: Scope): DesignObject[] {
  const sources = new Set(draft.clocks.flatMap((clock) => clock.sources));
  return objects.ports(PinDirection.Input).filter((port) => !sources.has(port));
}

export function clockPinsOf({ pins }: TimingCell): string[] {
  return [...pins.values()].flatMap(({ arcs }) =>
    arcs.flatMap(({ kind, from }) => (kind === 'launch' ? from : [])),
  );
}

/** The pins that set or reset it. */
function asyncPinsOf({ pins }: TimingCell): string[] {
  return [...pins.values()].flatMap(({ arcs }) =>
    arcs.flatMap(({ kind, from }) => (kind === 'set-reset' ? from : [])),
  );
}

/** The names of a register's pins that each option of `all_registers` asks for. */
const REGISTER_PINS: Readonly<Record<string, (cell: TimingCell) => string[]>> = {
  '-clock_pins': clockPinsOf,
  '-async_pins': asyncPinsOf,
  '-data_pins': (cell) =>
    [...cell.pins].flatMap(([name, { checks }]) =>
      checks.length > 0 && !asyncPinsOf(cell).includes(name) ? name : [],
    ),
  '-output_pins': ({ pins }) => [...pins].flatMap(([name, { arcs }]) => (arcs.length > 0 ? name : [])),
};

const allRegisters: Meaning = {
  usage: `-cells ${Object.keys(REGISTER_PINS).join(' ')} -clock= -edge_triggered -level_sensitive -no_hierarchy`,
  most: 0,
  apply(call, scope) {
    const { objects } = scope;
    const unwanted = call.has('-edge_triggered')
      ? 'latch'
      : call.has('-level_sensitive')
        ? 'flip-flop'
        : undefined;
    const asked = Object.keys(REGISTER_PINS).filter((option) => call.has(option));
    const named = call.get('-clock');
    const clocks = named === undefined ? undefined : objects.resolve(named, ['clock'], scope.warn);
    scope.budget.items(objects.all('cell').length);
    return objects.all('cell').flatMap((cell) => {
      const type = objects.timingCell(cell.index);
      if (!type?.storage || type.storage === unwanted) return [];
      const pinsNamed = (names: string[]): DesignObject[] =>
        objects.pinsOf(cell).filter(({ name }) => names.includes(name.slice(cell.name.length + 1)));
      const reached = ({ index }: DesignObject): boolean =>
        pinsNamed(clockPinsOf(type)).some((pin) =>
          objects.connected(pin).some((own) => clocksAt(own, scope).has(index)),
        );
      if (clocks && !clocks.some(reached)) return [];
      return asked.length === 0 ? cell : pinsNamed(asked.flatMap((option) => REGISTER_PINS[option](type)));
    });
  },
};

const KINDS: readonly ObjectKind[] = ['clock', 'port', 'pin', 'cell', 'net'];
const design: Meaning = { usage: '-quiet', most: 1, apply: (_, { objects }) => objects.all('design') };

/** Commands that find objects. */
export const QUERIES: Vocabulary = {
  ...Object.fromEntries(
    KINDS.flatMap((kind) => [`get_${kind}`, `get_${kind}s`].map((name) => [name, getter(kind)])),
  ),
  get_lib_cell: getter('master'),
  get_lib_cells: getter('master'),
  current_design: design,
  get_designs: design,
  current_instance: {
    apply(call) {
      if (call.rest.length > 0) throw new Unsupported('Names are only read from the top of the design');
    },
  },
  all_clocks: { most: 0, apply: (_, { objects }) => objects.all('clock') },
  all_inputs: {
    usage: '-no_clocks',
    most: 0,
    apply: (call, scope) =>
      call.has('-no_clocks') ? dataInputs(scope) : scope.objects.ports(PinDirection.Input),
  },
  all_outputs: { usage: '', most: 0, apply: (_, { objects }) => objects.ports(PinDirection.Output) },
  all_registers: allRegisters,
};

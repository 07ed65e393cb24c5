import { PinDirection, plainName } from '@cellwright/model';
import type { TimingCell } from '@cellwright/model';
import type { Meaning, Scope, Vocabulary } from '../interpreter.js';
import { itemsOf, nameOf } from '../values.js';
import type { DesignObject, ObjectKind } from '../values.js';

function getter(kind: ObjectKind): Meaning {
  return {
    usage: '-hierarchical -nocase -quiet',
    apply(call, scope) {
      if (call.rest.length === 0) return scope.objects.all(kind);
      const patterns = call.rest
        .flatMap(itemsOf)
        .map((item) => (typeof item !== 'string' && item.kind === kind ? item : nameOf(item)));
      return scope.objects.resolve(patterns, [kind], (message) => call.has('-quiet') || scope.warn(message), {
        hierarchical: call.has('-hierarchical'),
        ignoreCase: call.has('-nocase'),
      });
    },
  };
}

/** The input ports that are no clock's source. */
export function dataInputs({ draft, objects }: Scope): DesignObject[] {
  const sources = new Set(draft.clocks.flatMap((clock) => clock.sources.map(({ cell }) => cell)));
  return objects.ports(PinDirection.Input).filter(({ index }) => !sources.has(index));
}

export function timingCellOf(cell: number, { draft, objects: { design } }: Scope): TimingCell | undefined {
  return draft.library?.cells.get(plainName(design.library.masters[design.cells.master[cell]]?.name ?? ''));
}

/** The names of a register's pins that each option of `all_registers` asks for. */
const REGISTER_PINS: Readonly<Record<string, (cell: TimingCell) => string[]>> = {
  '-clock_pins': ({ pins }) =>
    [...pins.values()].flatMap(({ arcs }) =>
      arcs.flatMap(({ kind, from }) => (kind === 'launch' ? from : [])),
    ),
  '-data_pins': ({ pins }) => [...pins].flatMap(([name, { checks }]) => (checks.length > 0 ? name : [])),
  '-output_pins': ({ pins }) => [...pins].flatMap(([name, { arcs }]) => (arcs.length > 0 ? name : [])),
};

const allRegisters: Meaning = {
  usage: '-cells -clock_pins -data_pins -output_pins -edge_triggered -level_sensitive -no_hierarchy',
  most: 0,
  apply(call, scope) {
    const { objects } = scope;
    const unwanted = call.has('-edge_triggered')
      ? 'latch'
      : call.has('-level_sensitive')
        ? 'flip-flop'
        : undefined;
    const asked = Object.keys(REGISTER_PINS).filter((option) => call.has(option));
    return objects.all('cell').flatMap((cell) => {
      const type = timingCellOf(cell.index, scope);
      if (!type?.storage || type.storage === unwanted) return [];
      if (asked.length === 0) return cell;
      const names = asked
        .flatMap((option) => REGISTER_PINS[option](type))
        .map((pin) => `${cell.name}/${pin}`);
      return objects.pinsOf(cell).filter(({ name }) => names.includes(name));
    });
  },
};

const KINDS: readonly ObjectKind[] = ['clock', 'port', 'pin', 'cell', 'net'];

/** Commands that find objects. */
export const QUERIES: Vocabulary = {
  ...Object.fromEntries(
    KINDS.flatMap((kind) => [`get_${kind}`, `get_${kind}s`].map((name) => [name, getter(kind)])),
  ),
  get_lib_cells: { usage: '-quiet', most: 1, apply: (call) => call.argument(0, 'a name') },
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

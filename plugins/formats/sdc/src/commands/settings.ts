import type { Setting, SettingKind } from '@cellwright/model';
import { parseUnit, quote } from '@cellwright/text';
import type { Call } from '../call.js';
import { isTrue } from '../tcl/expr.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { Mistake, terminalOf, textOf, Unsupported } from '../values.js';
import type { DesignObject, ObjectKind, Value } from '../values.js';

function targetOf(object: DesignObject): Partial<Setting> {
  const { kind, index, name } = object;
  if (kind === 'design') return {};
  if (kind === 'master') return { master: name };
  return kind === 'clock' || kind === 'net' ? { [kind]: index } : { terminal: terminalOf(object) };
}

/** Gives the settings to each object of a list; without a list, to the design. */
export function setOn(
  scope: Scope,
  list: Value | undefined,
  kinds: readonly ObjectKind[],
  settings: readonly Setting[],
): void {
  const targets = list === undefined ? [{}] : scope.objects.resolve(list, kinds, scope.warn).map(targetOf);
  scope.budget.items(8 * targets.length * settings.length);
  for (const target of targets) for (const setting of settings) scope.draft.set({ ...setting, ...target });
}

/** The kind of path, if the call has the option for only one. */
function pathOf(call: Call, clock: string, data: string): Setting['path'] {
  return call.has(clock) === call.has(data) ? undefined : call.has(clock) ? 'clock' : 'data';
}

function limit(kind: SettingKind, unit?: 'time' | 'capacitance'): Meaning {
  return {
    usage: '-clock_path -data_path -rise -fall',
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a limit', 0) * (unit ? scope.draft.units[unit] : 1);
      const kinds: ObjectKind[] = ['port', 'pin', 'cell', 'master', 'design'];
      const path = pathOf(call, '-clock_path', '-data_path');
      setOn(scope, call.rest[1], kind === 'max-slew' ? ['clock', ...kinds] : kinds, [{ kind, value, path }]);
    },
  };
}

function flag(kind: SettingKind, kinds: readonly ObjectKind[], raises = true): Meaning {
  return {
    most: 2,
    relaxes: true,
    apply(call, scope) {
      const value = Number(raises && isTrue(textOf(call.rest[1] ?? 'true')));
      setOn(scope, call.argument(0, 'a list'), kinds, [{ kind, value }]);
    },
  };
}

const DERATES = [
  ['-cell_delay', 'cell-derate'],
  ['-net_delay', 'wire-derate'],
  ['-cell_check', 'check-derate'],
] as const;

const UNITS = [
  ['time', 's', 1e-9],
  ['capacitance', 'f', 1e-12],
  ['resistance', 'ohm', 1e3],
] as const;

/** Commands without which no slack is better, and no limit that is checked is looser. */
const HARMLESS =
  `puts echo set_max_area set_min_capacitance set_max_dynamic_power set_max_leakage_power set_fanout_load
  set_wire_load_mode set_wire_load_model set_wire_load_selection_group set_dont_touch_network group_path set_logic_dc
  set_ideal_network set_ideal_net set_critical_range set_fix_hold set_size_only`.split(/\s+/);

/** Derates, limits, flags and units. */
export const SETTINGS: Vocabulary = {
  ...Object.fromEntries(
    HARMLESS.map((name): [string, Meaning] => [name, { relaxes: true, apply: () => '' }]),
  ),
  set_timing_derate: {
    usage: `-early -late -min -max -rise -fall -clock -data ${DERATES.map(([option]) => option).join(' ')}`,
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a factor', 0);
      const path = pathOf(call, '-clock', '-data');
      const chosen = DERATES.filter(([option]) => call.has(option));
      const objects = scope.objects.resolve(
        call.rest[1] ?? scope.objects.all('design'),
        ['cell', 'net', 'master', 'design'],
        scope.warn,
      );
      for (const [, kind] of chosen.length > 0 ? chosen : DERATES.slice(0, 2)) {
        const fitting = objects.filter(
          (object) => object.kind === 'design' || (object.kind === 'net') === (kind === 'wire-derate'),
        );
        setOn(
          scope,
          fitting,
          ['cell', 'net', 'master', 'design'],
          call.cases.map((narrowing) => ({ kind, value, path, ...narrowing })),
        );
      }
    },
  },
  set_max_transition: limit('max-slew', 'time'),
  set_max_capacitance: limit('max-capacitance', 'capacitance'),
  set_max_fanout: limit('max-fanout'),
  set_max_time_borrow: {
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a time', 0) * scope.draft.units.time;
      // A limit at any pin of a latch is the latch's.
      const objects = scope.objects
        .resolve(call.argument(1, 'a list of latches or clocks'), ['clock', 'pin', 'cell'], scope.warn)
        .flatMap((object) =>
          object.kind === 'pin' ? (scope.objects.at('cell', object.index) ?? []) : object,
        );
      setOn(scope, objects, ['clock', 'cell'], [{ kind: 'max-borrow', value }]);
    },
  },
  set_dont_touch: flag('dont-touch', ['cell', 'net', 'master']),
  unset_dont_touch: flag('dont-touch', ['cell', 'net', 'master'], false),
  set_dont_use: flag('dont-use', ['master']),
  unset_dont_use: flag('dont-use', ['master'], false),
  set_disable_clock_gating_check: flag('no-gating-check', ['pin', 'cell']),
  set_operating_conditions: {
    usage: '-analysis_type= -library= -min= -max= -min_library= -max_library=',
    most: 1,
    apply(call) {
      if (call.rest.length > 0 || call.has('-min') || call.has('-max'))
        throw new Unsupported("Cells are timed at their library's default conditions");
    },
  },
  set_hierarchy_separator: {
    most: 1,
    apply(call) {
      if (call.word(0, 'a character') !== '/') throw new Unsupported('Only "/" divides names');
    },
  },
  set_units: {
    usage: '-time= -capacitance= -resistance= -voltage= -current= -power= -distance=',
    most: 0,
    apply(call, { draft }) {
      for (const [quantity, base, ours] of UNITS) {
        const text = call.text(`-${quantity}`);
        if (text === undefined) continue;
        const size = parseUnit(text, base) ?? parseUnit(text + base, base);
        if (size === undefined)
          throw new Mistake(
            'bad-unit',
            `${quote(text)} is not a unit of ${quantity}.`,
            'Write it like ns, 10ps, fF or kOhm.',
          );
        draft.units[quantity] = Number((size / ours).toPrecision(12));
      }
    },
  },
};

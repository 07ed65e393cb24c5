import { EARLY, LATE } from '@cellwright/model';
import type { Side } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import type { DraftException, Paths, Stop } from '../exception-list.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { Mistake, terminalOf, Unsupported } from '../values.js';
import type { DesignObject, ObjectKind } from '../values.js';
import { transitionIn } from './clocks.js';
import { clockPinsOf } from './queries.js';

const PATHS = `-from= -rise_from= -fall_from= -through= -rise_through= -fall_through= -to= -rise_to= -fall_to= -rise -fall -reset_path -comment=`;
const AT_ENDS: readonly ObjectKind[] = ['clock', 'port', 'pin', 'cell'];
const ON_THE_WAY: readonly ObjectKind[] = ['port', 'pin', 'cell', 'net'];

/** Whether it is a gate, or a pin that neither clocks a register nor is checked against a clock. */
function isInsideLogic({ kind, index, name }: DesignObject, { objects }: Scope): boolean {
  const type = kind === 'pin' || kind === 'cell' ? objects.timingCell(index) : undefined;
  if (!type) return false;
  const own = kind === 'pin' ? [name.slice(name.lastIndexOf('/') + 1)] : [...type.pins.keys()];
  const clockPins = clockPinsOf(type);
  return own.every((pin) => !type.pins.get(pin)?.checks.length && !clockPins.includes(pin));
}

/** A list of both clocks and pins is two, since they differ in rank. */
function pathsIn(call: Call, scope: Scope): Paths[] {
  const { transitions } = call;
  let all: Stop[][] = [[]];
  for (const role of ['from', 'through', 'to'] as const) {
    const given = call.options.filter(([option]) => option.endsWith(role));
    if (role !== 'through' && given.length > 1)
      throw new Mistake(
        'bad-syntax',
        `${call.name} has more than one -from or -to.`,
        'Put the names in one list.',
      );
    for (const [option, value] of given) {
      const objects = scope.objects.resolve(value, role === 'through' ? ON_THE_WAY : AT_ENDS, scope.warn);
      // An empty list must not come to mean every path.
      if (objects.length === 0) throw new Unsupported(`Its ${option} names nothing`);
      if (role !== 'through') warnOfEnds(call, role, objects, scope);
      const parts = [true, false].map(
        (clocks) => new Set(objects.filter(({ kind }) => (kind === 'clock') === clocks)),
      );
      all = parts
        .filter(({ size }) => size > 0)
        .flatMap((part) =>
          all.map((stops) => [...stops, { role, objects: part, transition: transitionIn(option) }]),
        );
    }
  }
  return all.map((stops) => ({ stops, arriving: transitions.length === 1 ? transitions[0] : undefined }));
}

/** Only a minimum or a maximum delay may start or end at a pin inside the logic. */
function warnOfEnds(call: Call, role: 'from' | 'to', objects: readonly DesignObject[], scope: Scope): void {
  const isDelay = call.name.endsWith('_delay');
  const inside = objects.filter((object) => isInsideLogic(object, scope));
  const pin = isDelay ? inside.find(({ kind }) => kind === 'pin') : undefined;
  if (pin && role === 'to')
    scope.warn(
      `All paths end at ${quote(pin.name)}, and what lies beyond is not timed for them. Use -through to let them go on.`,
    );
  if (!pin && inside.length === objects.length)
    scope.warn(
      `No path ${role === 'from' ? 'starts' : 'ends'} at ${quote(objects[0].name)}, so -${role} matches nothing. Use -through.`,
    );
}

function addException(call: Call, scope: Scope, sides: readonly Side[], rule: DraftException['rule']): void {
  for (const paths of pathsIn(call, scope)) {
    if (rule.kind === 'false' && paths.stops.length === 0) call.lacks('-from, -through or -to');
    for (const side of sides) {
      const list = scope.draft.exceptions[side];
      if (call.has('-reset_path')) list.reset(paths, scope.budget);
      list.add({ ...paths, rule }, scope.budget);
    }
  }
}

function pathDelay(kind: 'max-delay' | 'min-delay', side: Side): Meaning {
  return {
    usage: `${PATHS} -ignore_clock_latency`,
    most: 1,
    apply(call, scope) {
      const delay = call.number(call.rest[0], 'a delay') * scope.draft.units.time;
      addException(call, scope, [side], {
        kind,
        delay,
        ...(call.has('-ignore_clock_latency') && { ignoresLatency: true }),
      });
    },
  };
}

const resetPaths: Meaning = {
  usage: `${PATHS} -setup -hold`,
  most: 0,
  apply(call, scope) {
    for (const paths of pathsIn(call, scope))
      for (const side of call.sides) scope.draft.exceptions[side].reset(paths, scope.budget);
  },
};

const CASES = new Map([
  ['0', false],
  ['zero', false],
  ['1', true],
  ['one', true],
]);

/** Without a value, the pins are let go. */
function hold(call: Call, place: number, scope: Scope, value?: boolean): void {
  const { cases } = scope.draft;
  for (const object of scope.objects.resolve(
    call.argument(place, 'a list of pins'),
    ['port', 'pin'],
    scope.warn,
  )) {
    if (value === undefined) cases.delete(object);
    else cases.set(object, value);
  }
}

const letGo: Meaning = { most: 1, apply: (call, scope) => hold(call, 0, scope) };

export const EXCEPTIONS: Vocabulary = {
  set_false_path: {
    usage: `${PATHS} -setup -hold`,
    most: 0,
    relaxes: true,
    apply: (call, scope) => addException(call, scope, call.sides, { kind: 'false' }),
  },
  set_max_delay: pathDelay('max-delay', LATE),
  set_min_delay: pathDelay('min-delay', EARLY),
  set_multicycle_path: {
    usage: `${PATHS} -setup -hold -start -end`,
    most: 1,
    apply(call, scope) {
      const cycles = call.number(call.rest[0], 'a number of cycles');
      // Setup counts the cycles of the capturing clock unless it says otherwise, and hold those of the launching one.
      for (const side of call.has('-hold') ? call.sides : ([LATE] as const)) {
        const ofLaunch = side === LATE ? call.has('-start') : !call.has('-end');
        addException(call, scope, [side], {
          kind: 'multicycle',
          cycles,
          of: ofLaunch ? 'launch' : 'capture',
        });
      }
    },
  },
  reset_path: resetPaths,
  unset_path_exceptions: resetPaths,
  set_case_analysis: {
    most: 2,
    relaxes: true,
    apply(call, scope) {
      const word = call.word(0, 'a value');
      hold(call, 1, scope, CASES.get(word));
      if (!CASES.has(word)) throw new Unsupported(`Only 0 and 1 are read as cases, and not ${quote(word)}`);
    },
  },
  set_logic_zero: { most: 1, relaxes: true, apply: (call, scope) => hold(call, 0, scope, false) },
  set_logic_one: { most: 1, relaxes: true, apply: (call, scope) => hold(call, 0, scope, true) },
  unset_case_analysis: letGo,
  remove_case_analysis: letGo,
  set_disable_timing: {
    usage: '-from= -to=',
    most: 1,
    relaxes: true,
    apply(call, scope) {
      const { objects, draft, budget } = scope;
      const named = objects.resolve(
        call.argument(0, 'a list of cells or pins'),
        ['port', 'pin', 'cell', 'master'],
        scope.warn,
      );
      const masters = new Set(named.filter(({ kind }) => kind === 'master').map(({ name }) => name));
      const cells = masters.size > 0 ? objects.all('cell') : [];
      budget.items(cells.length + 4 * named.length);
      const instances = cells.filter(({ index }) => masters.has(objects.masterName(index)));
      for (const object of [...named.filter(({ kind }) => kind !== 'master'), ...instances])
        draft.disabled.push({ terminal: terminalOf(object), from: call.text('-from'), to: call.text('-to') });
    },
  },
};

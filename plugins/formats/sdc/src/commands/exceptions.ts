import { FALL, PinDirection, RISE } from '@cellwright/model';
import type { PathPoints, PathRule, Terminal } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import type { Scope, Vocabulary } from '../interpreter.js';
import { Mistake, terminalOf, textOf, Unsupported } from '../values.js';
import type { DesignObject, ObjectKind } from '../values.js';
import { timingCellOf } from './queries.js';

const PATHS = `-from= -rise_from= -fall_from= -through= -rise_through= -fall_through= -to= -rise_to= -fall_to= -rise -fall -comment=`;
const AT_ENDS: readonly ObjectKind[] = ['clock', 'port', 'pin', 'cell'];
const ON_THE_WAY: readonly ObjectKind[] = ['port', 'pin', 'cell', 'net'];

/** A net stands for the pins that it leads to. */
function terminalsOf(object: DesignObject, { objects: { design } }: Scope): Terminal[] {
  if (object.kind !== 'net') return object.kind === 'clock' ? [] : [terminalOf(object)];
  const { nets, pins } = design;
  const terminals: Terminal[] = [];
  for (let pin = nets.pinStart[object.index]; pin < nets.pinStart[object.index + 1]; pin++) {
    const masterPin = pins.masterPin[pin] < 0 ? undefined : pins.masterPin[pin];
    if (pins.direction[pin] !== PinDirection.Output) terminals.push({ cell: pins.cell[pin], masterPin });
  }
  return terminals;
}

function isInsideLogic({ kind, index }: DesignObject, scope: Scope): boolean {
  const pins = kind === 'pin' || kind === 'cell' ? timingCellOf(index, scope)?.pins : undefined;
  return (
    pins !== undefined &&
    [...pins.values()].every(
      ({ checks, arcs }) => checks.length === 0 && arcs.every((arc) => arc.kind !== 'launch'),
    )
  );
}

function addException(call: Call, scope: Scope, rule: PathRule): void {
  if (call.earlyOnly) return;
  const pointsAt = (place: string, kinds: readonly ObjectKind[]): PathPoints[] =>
    call.options
      .filter(([option]) => option.endsWith(place))
      .map(([option, value]) => {
        const objects = scope.objects.resolve(value, kinds, scope.warn);
        // An empty list must not come to mean every path.
        if (objects.length === 0) throw new Unsupported(`Its ${option} names nothing`);
        if (place !== 'through' && objects.every((object) => isInsideLogic(object, scope)))
          scope.warn(
            `${quote(objects[0].name)} is not a port or a register, so ${option} may match no path. Use -through.`,
          );
        return {
          clocks: objects.filter(({ kind }) => kind === 'clock').map(({ index }) => index),
          terminals: objects.flatMap((object) => terminalsOf(object, scope)),
          transition: option.startsWith('-rise') ? RISE : option.startsWith('-fall') ? FALL : undefined,
        };
      });
  const [from, through, to] = [
    pointsAt('from', AT_ENDS),
    pointsAt('through', ON_THE_WAY),
    pointsAt('to', AT_ENDS),
  ];
  if (from.length > 1 || to.length > 1)
    throw new Mistake(
      'bad-syntax',
      `${call.name} has more than one -from or -to.`,
      'Put the names in one list.',
    );
  if (rule.kind === 'false' && from.length + through.length + to.length === 0)
    call.lacks('-from, -through or -to');
  const { transitions } = call;
  scope.draft.exceptions.push({
    rule,
    from: from[0],
    through,
    to: to[0],
    arriving: transitions.length === 1 ? transitions[0] : undefined,
  });
}

const CASES = new Map([
  ['0', false],
  ['zero', false],
  ['1', true],
  ['one', true],
]);

export const EXCEPTIONS: Vocabulary = {
  set_false_path: {
    usage: `${PATHS} -setup -hold`,
    most: 0,
    apply: (call, scope) => addException(call, scope, { kind: 'false' }),
  },
  set_max_delay: {
    usage: PATHS,
    most: 1,
    apply: (call, scope) =>
      addException(call, scope, {
        kind: 'max-delay',
        delay: call.number(call.rest[0], 'a delay') * scope.draft.units.time,
      }),
  },
  set_multicycle_path: {
    usage: `${PATHS} -setup -hold -start -end`,
    most: 1,
    apply: (call, scope) =>
      addException(call, scope, {
        kind: 'multicycle',
        cycles: call.number(call.rest[0], 'a number of cycles'),
        of: call.has('-start') ? 'launch' : 'capture',
      }),
  },
  set_case_analysis: {
    most: 2,
    apply(call, scope) {
      const word = textOf(call.argument(0, 'a value'));
      const value = CASES.get(word);
      if (value === undefined)
        throw new Unsupported(`Only 0 and 1 are read as cases, and not ${quote(word)}`);
      for (const object of scope.objects.resolve(
        call.argument(1, 'a list of pins'),
        ['port', 'pin'],
        scope.warn,
      ))
        scope.draft.cases.push({ terminal: terminalOf(object), value });
    },
  },
  set_disable_timing: {
    usage: '-from= -to=',
    most: 1,
    apply(call, scope) {
      for (const object of scope.objects.resolve(
        call.argument(0, 'a list of cells or pins'),
        ['port', 'pin', 'cell'],
        scope.warn,
      ))
        scope.draft.disabled.push({
          terminal: terminalOf(object),
          from: call.text('-from'),
          to: call.text('-to'),
        });
    },
  },
};

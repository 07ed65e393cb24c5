import { FALL, plainName, RISE } from '@cellwright/model';
import type { Transition } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Call } from '../call.js';
import type { DraftClock } from '../draft.js';
import type { Meaning, Scope, Vocabulary } from '../tcl/interpreter.js';
import { itemsOf, Mistake, nameOf, Unsupported } from '../values.js';
import type { Value } from '../values.js';
import { setOn } from './settings.js';

const POSITIVE = Number.MIN_VALUE;

export function clocksIn(value: Value, scope: Scope): number[] {
  return scope.objects.resolve(value, ['clock'], scope.warn).map(({ index }) => index);
}

/** The transition that an option such as `-rise_from` names. */
export function transitionIn(option: string): Transition | undefined {
  return option.startsWith('-rise') ? RISE : option.startsWith('-fall') ? FALL : undefined;
}

function numbersIn(call: Call, option: string, what: string, least?: number): number[] | undefined {
  const given = call.get(option);
  return given === undefined
    ? undefined
    : itemsOf(given).map((item) => call.number(nameOf(item), what, least));
}

/**
 * A clock that is defined again keeps its latencies and its other attributes. Without `-add` it takes its sources
 * from any other, and one that is left without a source is gone.
 */
function define(call: Call, scope: Scope, shape: Pick<DraftClock, 'period' | 'waveform' | 'request'>): void {
  const { draft, objects } = scope;
  const sources = objects.resolve(call.rest[0] ?? [], ['port', 'pin'], scope.warn);
  const name = call.text('-name') ?? sources[0]?.name;
  if (name === undefined) {
    if (call.rest.length === 0) call.lacks('a source or -name');
    throw new Unsupported('The clock has no source');
  }
  const index = objects.clocks.get(plainName(name))?.index ?? draft.clocks.length;
  scope.budget.items(draft.clocks.length * sources.length);
  draft.clocks.forEach((other, at) => {
    if (call.has('-add') || at === index || !other.sources.some((source) => sources.includes(source))) return;
    other.sources = other.sources.filter((source) => !sources.includes(source));
    if (other.sources.length > 0) return;
    other.removed = true;
    objects.clocks.delete(plainName(other.name));
    scope.warn(
      `This clock takes the place of ${quote(other.name)}, which is dropped with all that refers to it. -add keeps both.`,
    );
  });
  draft.clocks[index] = {
    name,
    sources,
    ...shape,
    propagated: draft.clocks[index]?.propagated ?? false,
    removed: false,
  };
  draft.reach = undefined;
  if (!objects.clocks.has(plainName(name)))
    objects.clocks.set(plainName(name), { kind: 'clock', name: plainName(name), index });
}

function propagation(propagated: boolean): Meaning {
  return {
    most: 1,
    apply(call, scope) {
      const { clocks } = scope.draft;
      for (const object of scope.objects.resolve(
        call.argument(0, 'a list of clocks'),
        ['clock', 'port', 'pin'],
        scope.warn,
      )) {
        const own =
          object.kind === 'clock'
            ? [clocks[object.index]]
            : clocks.filter(({ sources }) => sources.includes(object));
        if (own.length === 0)
          scope.warn(
            `No clock starts at ${quote(object.name)}, and clocks are only propagated from their sources.`,
          );
        for (const clock of own) clock.propagated = propagated;
      }
    },
  };
}

const SENSES = [
  ['-stop_propagation', 0],
  ['-positive', 1],
  ['-negative', 2],
] as const;

const sense: Meaning = {
  usage: `-type= -clocks= ${SENSES.map(([option]) => option).join(' ')}`,
  most: 1,
  apply(call, scope) {
    const value = SENSES.find(([option]) => call.has(option))?.[1];
    if (value === undefined || (call.text('-type') ?? 'clock') !== 'clock')
      throw new Unsupported('This sense is not read');
    const named = call.get('-clocks');
    for (const clock of named === undefined ? [undefined] : clocksIn(named, scope))
      setOn(scope, call.argument(0, 'a list of pins'), ['pin'], [{ kind: 'clock-sense', value, clock }]);
  },
};

export const CLOCKS: Vocabulary = {
  create_clock: {
    usage: '-name= -period= -waveform= -add -comment=',
    most: 1,
    apply(call, scope) {
      const { time } = scope.draft.units;
      const period = call.number(call.get('-period'), 'a period', POSITIVE);
      const edges = numbersIn(call, '-waveform', 'the time of an edge') ?? [0, period / 2];
      if (edges.length === 0 || edges.length % 2 === 1 || edges.some((edge, at) => edge <= edges[at - 1]))
        throw new Mistake(
          'bad-waveform',
          'The waveform is not a rise and a later fall.',
          'Write it like {0 5}.',
        );
      if (edges.length > 2)
        scope.warn(
          'Of the pulses in a period only the first is timed. Paths from one pulse to the next have less time.',
        );
      define(call, scope, { period: period * time, waveform: [edges[0] * time, edges[1] * time] });
    },
  },
  create_generated_clock: {
    usage:
      '-name= -source= -master_clock= -divide_by= -multiply_by= -duty_cycle= -edges= -edge_shift= -invert -combinational -add -comment=',
    most: 1,
    apply(call, scope) {
      const [source] = scope.objects.resolve(
        call.get('-source') ?? call.lacks('-source'),
        ['port', 'pin'],
        scope.warn,
      );
      if (!source) throw new Unsupported('Its -source names nothing');
      const edges = numbersIn(call, '-edges', 'the number of an edge', 1);
      if (edges && (edges.length !== 3 || !edges.every(Number.isInteger)))
        throw new Unsupported('Only three whole -edges are read');
      const request = {
        source,
        place: scope.place,
        master: clocksIn(call.get('-master_clock') ?? [], scope).at(0),
        divideBy: numbersIn(call, '-divide_by', 'a factor', 1)?.[0],
        multiplyBy: numbersIn(call, '-multiply_by', 'a factor', 1)?.[0],
        dutyCycle: numbersIn(call, '-duty_cycle', 'a percentage', POSITIVE)?.[0],
        edges,
        shifts: numbersIn(call, '-edge_shift', 'a time')?.map((shift) => shift * scope.draft.units.time),
        invert: call.has('-invert'),
        combinational: call.has('-combinational'),
      };
      define(call, scope, { period: NaN, waveform: [NaN, NaN], request });
    },
  },
  set_propagated_clock: propagation(true),
  unset_propagated_clock: propagation(false),
  remove_propagated_clock: propagation(false),
  set_clock_uncertainty: {
    usage: '-setup -hold -rise -fall -from= -rise_from= -fall_from= -to= -rise_to= -fall_to=',
    most: 2,
    apply(call, scope) {
      const { uncertainties, units } = scope.draft;
      const value = call.number(call.rest[0], 'a time') * units.time;
      const [launch, capture] = ['from', 'to'].map((end) =>
        call.options.findLast(([option]) => option.endsWith(end)),
      );
      if (!launch && !capture) {
        const settings = call.cases.map(({ side }) => ({ kind: 'uncertainty' as const, value, side }));
        return setOn(scope, call.argument(1, 'a clock'), ['clock', 'port', 'pin'], settings);
      }
      if (!launch || !capture) return call.lacks('both -from and -to');
      const edges = {
        fromEdge: transitionIn(launch[0]),
        toEdge: transitionIn(capture[0]) ?? call.cases[0].transition,
      };
      const capturing = clocksIn(capture[1], scope);
      for (const from of clocksIn(launch[1], scope)) {
        scope.budget.items(4 * capturing.length);
        for (const to of capturing)
          for (const side of call.sides) uncertainties[side].push({ from, to, value, ...edges });
      }
    },
  },
  set_clock_latency: {
    usage: '-source -rise -fall -min -max -early -late -clock=',
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a time') * scope.draft.units.time;
      const kind = call.has('-source') ? 'source-latency' : 'network-latency';
      const objects = scope.objects.resolve(
        call.argument(1, 'a clock'),
        ['clock', 'port', 'pin'],
        scope.warn,
      );
      const named = call.get('-clock');
      for (const clock of named === undefined ? [undefined] : clocksIn(named, scope))
        setOn(
          scope,
          objects,
          ['clock', 'port', 'pin'],
          call.cases.map((narrowing) => ({ kind, value, clock, ...narrowing })),
        );
      // Of this and set_propagated_clock, the later counts.
      for (const object of kind === 'network-latency' ? objects : [])
        if (object.kind === 'clock') scope.draft.clocks[object.index].propagated = false;
    },
  },
  set_clock_transition: {
    usage: '-rise -fall -min -max',
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a slew', 0) * scope.draft.units.time;
      setOn(
        scope,
        call.argument(1, 'a clock'),
        ['clock'],
        call.cases.map((narrowing) => ({ kind: 'clock-slew', value, ...narrowing })),
      );
    },
  },
  set_clock_groups: {
    usage: '-name= -group= -asynchronous -logically_exclusive -physically_exclusive -allow_paths -comment=',
    most: 0,
    relaxes: true,
    apply(call, scope) {
      const { clockGroups } = scope.draft;
      const groups = call.options
        .filter(([name]) => name === '-group')
        .map(([, value]) => clocksIn(value, scope));
      if (groups.length > 0 && !call.has('-allow_paths'))
        clockGroups.set(call.text('-name') ?? clockGroups.size, groups);
    },
  },
  set_clock_gating_check: {
    usage: '-setup= -hold= -rise -fall',
    most: 1,
    apply(call, scope) {
      const transition = call.transitions.length === 1 ? call.transitions[0] : undefined;
      const settings = call.sides.flatMap((side) => {
        const given = call.get(['-setup', '-hold'][side]);
        if (given === undefined) return [];
        return {
          kind: 'gating-margin' as const,
          value: call.number(given, 'a time') * scope.draft.units.time,
          side,
          transition,
        };
      });
      setOn(scope, call.rest[0], ['clock', 'pin', 'cell', 'design'], settings);
    },
  },
  set_sense: sense,
  set_clock_sense: sense,
};

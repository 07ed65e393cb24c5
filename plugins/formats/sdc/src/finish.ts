import { EARLY, LATE, PinDirection, SIDES, TRANSITIONS } from '@cellwright/model';
import type {
  ClockDefinition,
  HoldConstraints,
  PathException,
  PathPoints,
  PortConstraints,
  PortDelay,
  Setting,
  SettingKind,
  Side,
  Terminal,
  TimingConstraints,
  Transition,
} from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { DraftException, Stop } from './exception-list.js';
import { deriveClocks, mastersOf } from './generated.js';
import type { Scope } from './tcl/interpreter.js';
import { terminalOf } from './values.js';
import type { DesignObject } from './values.js';

/** The kinds that a field of `ClockDefinition` holds, as far as one number or one for each transition can. */
const OF_CLOCKS: readonly SettingKind[] = ['source-latency', 'network-latency', 'clock-slew', 'uncertainty'];

/** Turns the draft into constraints. `period` replaces the first clock's, and the others keep their ratios to it. */
export function finish(scope: Scope, period?: number): TimingConstraints {
  const { draft } = scope;
  const first = draft.clocks.find(({ removed, request }) => !removed && !request)?.period ?? 1;
  const shapes = deriveClocks(scope, (time) => (period === undefined ? time : (time / first) * period));
  let count = 0;
  /** For each clock of the draft, its index among those that are left. */
  const numbers = shapes.map((shape) => (shape ? count++ : undefined));
  const settings: Setting[] = [];
  const byClock = draft.clocks.map((): Setting[] => []);
  for (const setting of draft.settings) {
    const { kind, clock, terminal } = setting;
    if (clock === undefined) settings.push(setting);
    else if (!terminal && OF_CLOCKS.includes(kind)) byClock[clock].push(setting);
    else if (numbers[clock] !== undefined) settings.push({ ...setting, clock: numbers[clock] });
  }
  const clocks = draft.clocks.flatMap(
    ({ name, sources, propagated, request, removed }, index): ClockDefinition[] => {
      const shape = shapes[index];
      if (request && !removed) {
        const masters = mastersOf(request, index, scope).map((master) => quote(draft.clocks[master].name));
        if (!shape)
          scope.warn(
            `No master gives the clock ${quote(name)} its edges, so it is not used. Check -source and -master_clock.`,
            request.place,
          );
        else if (masters.length > 1)
          scope.warn(
            `The clock ${quote(name)} is generated from ${masters[0]} alone, though ${masters[1]} comes to its source too.`,
            request.place,
          );
      }
      if (!shape) return [];
      const fields = fold(byClock[index], numbers[index] ?? -1, settings);
      return [{ name, ...shape, sources: sources.map(terminalOf), ...fields, propagated }];
    },
  );

  const gating = (transition: Transition): number =>
    valueOf(
      settings.filter(({ terminal, clock }) => !terminal && clock === undefined),
      'gating-margin',
      LATE,
      transition,
    );
  const [setup, hold] = SIDES.map((side) => sideOf(side, numbers, scope));
  return {
    clocks,
    ...(setup as Pick<TimingConstraints, keyof HoldConstraints>),
    gatingSetup: [gating(0), gating(1)],
    cases: [...draft.cases].map(([object, value]) => ({ terminal: terminalOf(object), value })),
    disabled: draft.disabled,
    hold: hold as HoldConstraints,
    settings,
  };
}

function valueOf(
  settings: readonly Setting[],
  kind: SettingKind,
  side: Side,
  transition: Transition,
): number {
  const fits = (setting: Setting): boolean =>
    setting.kind === kind &&
    (setting.side ?? side) === side &&
    (setting.transition ?? transition) === transition;
  return settings.findLast(fits)?.value ?? 0;
}

/** A clock's fields. What they cannot hold is added to `rest`. */
function fold(
  own: readonly Setting[],
  clock: number,
  rest: Setting[],
): Pick<ClockDefinition, 'uncertainty' | 'sourceLatency' | 'networkLatency' | 'slew'> {
  for (const kind of OF_CLOCKS) {
    for (const side of SIDES) {
      for (const transition of kind === 'uncertainty' ? [undefined] : TRANSITIONS) {
        const value = valueOf(own, kind, side, transition ?? 0);
        const field = valueOf(own, kind, LATE, kind === 'clock-slew' ? (transition ?? 0) : 0);
        if (value !== (kind === 'uncertainty' && side === EARLY ? 0 : field))
          rest.push({ kind, value, clock, side, transition });
      }
    }
  }
  return {
    uncertainty: valueOf(own, 'uncertainty', LATE, 0),
    sourceLatency: valueOf(own, 'source-latency', LATE, 0),
    networkLatency: valueOf(own, 'network-latency', LATE, 0),
    slew: [valueOf(own, 'clock-slew', LATE, 0), valueOf(own, 'clock-slew', LATE, 1)],
  };
}

type Exception = PathException<DraftException['rule']>;

/** What setup, or hold, has of its own. */
function sideOf(
  side: Side,
  numbers: readonly (number | undefined)[],
  scope: Scope,
): Omit<HoldConstraints, 'exceptions'> & { exceptions: readonly Exception[] } {
  const { draft } = scope;
  const renumbered = (clocks: readonly number[]): number[] => clocks.flatMap((clock) => numbers[clock] ?? []);
  const delays = (given: readonly PortDelay[]): PortDelay[] =>
    given.flatMap((delay) =>
      delay.clock < 0 ? delay : renumbered([delay.clock]).map((clock) => ({ ...delay, clock })),
    );
  const ports = [...draft.ports[side]].map(([cell, port]): [number, PortConstraints] => {
    const { inputDelays, outputDelays, pinLoad, wireLoad, driver } = port;
    const load = [pinLoad[0] + wireLoad[0], pinLoad[1] + wireLoad[1]] as const;
    return [cell, { inputDelays: delays(inputDelays), outputDelays: delays(outputDelays), load, driver }];
  });
  const uncertainties = draft.uncertainties[side].flatMap((pair) => {
    const ends = renumbered([pair.from, pair.to]);
    return ends.length === 2 ? { ...pair, from: ends[0], to: ends[1] } : [];
  });

  const pointsOf = ({ objects, transition }: Stop): PathPoints => ({
    clocks: renumbered([...objects].filter(({ kind }) => kind === 'clock').map(({ index }) => index)),
    terminals: [...objects].flatMap((object) => terminalsOf(object, scope)),
    transition,
  });
  const exceptions = draft.exceptions[side].all.map(({ rule, stops, arriving }): Exception => {
    const at = (role: Stop['role']): PathPoints[] => stops.filter((stop) => stop.role === role).map(pointsOf);
    return { rule, from: at('from')[0], through: at('through'), to: at('to')[0], arriving };
  });
  for (const given of draft.clockGroups.values()) {
    const groups =
      given.length > 1 ? given : [given[0], [...numbers.keys()].filter((clock) => !given[0].includes(clock))];
    for (const group of groups) {
      const from = { clocks: renumbered(group), terminals: [] };
      const others = groups.flat().filter((clock) => !group.includes(clock));
      exceptions.push({
        rule: { kind: 'false' },
        from,
        through: [],
        to: { clocks: renumbered(others), terminals: [] },
      });
    }
  }
  const namesSomething = (points?: PathPoints): boolean =>
    !points || points.clocks.length + points.terminals.length > 0;
  return {
    uncertainties,
    ports: new Map(ports),
    exceptions: exceptions.filter(({ from, through, to }) => [from, ...through, to].every(namesSomething)),
  };
}

/** A net stands for the pins that it leads to. */
function terminalsOf(object: DesignObject, { objects }: Scope): Terminal[] {
  if (object.kind !== 'net') return object.kind === 'clock' ? [] : [terminalOf(object)];
  const { pins } = objects.design;
  return objects
    .connected(object)
    .filter((pin) => pins.direction[pin] !== PinDirection.Output)
    .map((pin) => ({
      cell: pins.cell[pin],
      masterPin: pins.masterPin[pin] < 0 ? undefined : pins.masterPin[pin],
    }));
}

import type { ClockDefinition, RiseFall, Terminal } from '@cellwright/model';
import type { Call } from '../call.js';
import { withValues } from '../draft.js';
import type { Scope, Vocabulary } from '../interpreter.js';
import { itemsOf, Mistake, nameOf, terminalOf, Unsupported } from '../values.js';
import type { Value } from '../values.js';

const POSITIVE = Number.MIN_VALUE;

export function clocksIn(value: Value, scope: Scope): number[] {
  return scope.objects.resolve(value, ['clock'], scope.warn).map(({ index }) => index);
}

function sameTerminal(a: Terminal, b: Terminal): boolean {
  return a.cell === b.cell && a.masterPin === b.masterPin;
}

/** A clock replaces one of the same name and, without `-add`, takes its sources from any other. */
function define(call: Call, scope: Scope, period: number, waveform: RiseFall<number>): void {
  const { draft, objects } = scope;
  const found = objects.resolve(call.rest[0] ?? [], ['port', 'pin'], scope.warn);
  const name = call.text('-name') ?? found[0]?.name;
  if (name === undefined) {
    if (call.rest.length === 0) call.lacks('a source or -name');
    throw new Unsupported('The clock has no source');
  }
  const sources = found.map(terminalOf);
  for (const clock of call.has('-add') ? [] : draft.clocks)
    clock.sources = clock.sources.filter((old) => !sources.some((source) => sameTerminal(old, source)));
  const same = draft.clocks.findIndex((clock) => clock.name === name);
  const index = same < 0 ? draft.clocks.length : same;
  draft.clocks[index] = {
    name,
    period,
    waveform,
    sources,
    uncertainty: 0,
    sourceLatency: 0,
    networkLatency: 0,
    slew: [0, 0],
  };
  objects.addClock(name, index);
}

function masterOf(call: Call, scope: Scope): ClockDefinition {
  const { clocks } = scope.draft;
  const named = call.get('-master_clock');
  const [source] = scope.objects.resolve(
    call.get('-source') ?? call.lacks('-source'),
    ['port', 'pin'],
    scope.warn,
  );
  const atSource =
    source && clocks.find(({ sources }) => sources.some((own) => sameTerminal(own, terminalOf(source))));
  const master =
    named === undefined
      ? (atSource ?? (clocks.length === 1 && clocks[0]))
      : clocks[clocksIn(named, scope)[0]];
  if (master) return master;
  throw new Unsupported('It is not plain which clock this one comes from (give -master_clock)');
}

export const CLOCKS: Vocabulary = {
  create_clock: {
    usage: '-name= -period= -waveform= -add -comment=',
    most: 1,
    apply(call, scope) {
      const { time } = scope.draft.units;
      const period = call.number(call.get('-period'), 'a period', POSITIVE);
      const given = call.get('-waveform');
      const edges =
        given === undefined
          ? [0, period / 2]
          : itemsOf(given).map((edge) => call.number(nameOf(edge), 'the time of an edge'));
      if (edges.length > 2 && edges.length % 2 === 0)
        throw new Unsupported('A clock with several pulses in a period is not read');
      if (edges.length !== 2 || edges[1] <= edges[0])
        throw new Mistake(
          'bad-waveform',
          'The waveform is not a rise and a later fall.',
          'Write it like {0 5}.',
        );
      define(call, scope, period * time, [edges[0] * time, edges[1] * time]);
    },
  },
  create_generated_clock: {
    usage: '-name= -source= -master_clock= -divide_by= -multiply_by= -invert -combinational -add -comment=',
    most: 1,
    apply(call, scope) {
      const master = masterOf(call, scope);
      const [divisor, factor] = ['-divide_by', '-multiply_by'].map((option) =>
        call.number(call.get(option) ?? '1', 'a factor', 1),
      );
      const period = (master.period * divisor) / factor;
      const [rise, fall] = master.waveform;
      // A divider toggles on rising edges, so an even division has a square wave.
      const high = divisor % 2 === 0 ? period / 2 : ((fall - rise) * divisor) / factor;
      define(call, scope, period, call.has('-invert') ? [rise + high, rise + period] : [rise, rise + high]);
    },
  },
  set_clock_uncertainty: {
    usage: '-setup -hold -from= -to=',
    most: 2,
    apply(call, scope) {
      const { clocks, uncertainties, units } = scope.draft;
      const value = call.number(call.rest[0], 'a time') * units.time;
      if (call.earlyOnly) return;
      if (!call.has('-from') && !call.has('-to')) {
        for (const clock of clocksIn(call.argument(1, 'a clock'), scope)) clocks[clock].uncertainty = value;
        return;
      }
      const [launching, capturing] = ['-from', '-to'].map((end) =>
        clocksIn(call.get(end) ?? call.lacks(end), scope),
      );
      for (const from of launching) for (const to of capturing) uncertainties.push({ from, to, value });
    },
  },
  set_clock_latency: {
    usage: '-source -min -max',
    most: 2,
    apply(call, scope) {
      const value = call.number(call.rest[0], 'a time') * scope.draft.units.time;
      for (const clock of call.earlyOnly ? [] : clocksIn(call.argument(1, 'a clock'), scope))
        scope.draft.clocks[clock][call.has('-source') ? 'sourceLatency' : 'networkLatency'] = value;
    },
  },
  set_clock_transition: {
    usage: '-rise -fall -min -max',
    most: 2,
    apply(call, scope) {
      const { clocks, units } = scope.draft;
      const value = call.number(call.rest[0], 'a slew', 0) * units.time;
      for (const clock of call.earlyOnly ? [] : clocksIn(call.argument(1, 'a clock'), scope))
        clocks[clock].slew = withValues(clocks[clock].slew, call.transitions, () => value);
    },
  },
  set_clock_groups: {
    usage: '-name= -group= -asynchronous -logically_exclusive -physically_exclusive -comment=',
    most: 0,
    apply(call, scope) {
      const { clocks, exceptions } = scope.draft;
      const groups = call.options
        .filter(([name]) => name === '-group')
        .map(([, value]) => clocksIn(value, scope));
      if (groups.length === 1) groups.push([...clocks.keys()].filter((clock) => !groups[0].includes(clock)));
      for (const from of groups) {
        const to = groups.filter((group) => group !== from).flat();
        exceptions.push({
          rule: { kind: 'false' },
          from: { clocks: from, terminals: [] },
          through: [],
          to: { clocks: to, terminals: [] },
        });
      }
    },
  },
  set_clock_gating_check: {
    usage: '-setup= -hold= -rise -fall',
    apply(call, { draft }) {
      if (!call.has('-setup')) return;
      if (call.rest.length > 0) throw new Unsupported('Gating checks are read only for the whole design');
      const margin = call.number(call.get('-setup'), 'a time') * draft.units.time;
      draft.gatingSetup = withValues(draft.gatingSetup, call.transitions, () => margin);
    },
  },
  set_propagated_clock: {
    apply: (_, scope) => scope.warn('Clocks are timed as ideal, so set_propagated_clock is not used.'),
  },
};

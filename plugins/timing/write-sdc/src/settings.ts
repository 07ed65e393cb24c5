import { Sense, SIDES, TRANSITIONS } from '@cellwright/model';
import type { Setting, TimingConstraints } from '@cellwright/model';
import { edged, line, word } from './words.js';
import type { Words } from './words.js';

const DERATES = { 'cell-derate': '-cell_delay', 'wire-derate': '-net_delay', 'check-derate': '-cell_check' };
const SENSES = new Map<number, string>([
  [Sense.None, '-stop_propagation'],
  [Sense.Positive, '-positive'],
  [Sense.Negative, '-negative'],
]);

function targetOf({ terminal, net, master, clock }: Setting, words: Words): string | undefined {
  if (terminal) return words.objects([terminal]);
  if (net !== undefined) return words.net(net);
  if (master !== undefined) return `[get_lib_cells ${word(`*/${master}`)}]`;
  return clock === undefined ? undefined : words.clock(clock);
}

function linesOf(setting: Setting, { clocks }: TimingConstraints, words: Words): string[] {
  const { kind, value, terminal, clock, side, transition, path } = setting;
  const target = targetOf(setting, words);
  const bySide = (...options: string[]): string | undefined =>
    side === undefined ? undefined : options[side];
  const sides = side === undefined ? SIDES : [side];
  const ofClock = (option: string): string | undefined =>
    terminal && clock !== undefined ? line(option, words.clock(clock)) : undefined;
  const isVirtual = !terminal && clock !== undefined && clocks[clock].sources.length === 0;
  switch (kind) {
    case 'source-latency':
      return [
        line(
          'set_clock_latency -source',
          bySide('-late', '-early'),
          edged(transition),
          ofClock('-clock'),
          words.time(value),
          target,
        ),
      ];
    case 'network-latency':
      return isVirtual
        ? [line('set_clock_latency', bySide('-max', '-min'), edged(transition), words.time(value), target)]
        : [];
    case 'uncertainty':
      return [line('set_clock_uncertainty', bySide('-setup', '-hold'), words.time(value), target)];
    case 'gating-margin':
      return sides.map((each) =>
        line(
          'set_clock_gating_check',
          ['-setup', '-hold'][each],
          words.time(value),
          edged(transition),
          target,
        ),
      );
    case 'max-borrow':
      return [line('set_max_time_borrow', words.time(value), target)];
    case 'cell-derate':
    case 'wire-derate':
    case 'check-derate':
      return sides.map((each) =>
        line(
          'set_timing_derate',
          ['-late', '-early'][each],
          DERATES[kind],
          path && `-${path}`,
          edged(transition),
          words.number(value),
          target,
        ),
      );
    case 'max-slew':
      return [
        line('set_max_transition', words.time(value), path && `-${path}_path`, target ?? '[current_design]'),
      ];
    case 'max-capacitance':
      return [line('set_max_capacitance', words.number(value, 'capacitance'), target ?? '[current_design]')];
    case 'max-fanout':
      return [line('set_max_fanout', words.number(value), target ?? '[current_design]')];
    case 'wire-load':
      return [line('set_load', words.number(value, 'capacitance'), target)];
    case 'clock-sense':
      return [line('set_sense -type clock', SENSES.get(value), ofClock('-clocks'), target)];
    case 'no-gating-check':
      return value === 1 ? [line('set_disable_clock_gating_check', target)] : [];
    // Propagated clocks have their own slews, and the other two are for tools that edit the netlist.
    case 'clock-slew':
    case 'dont-touch':
    case 'dont-use':
      return [];
  }
}

export function settingLines(constraints: TimingConstraints, words: Words): string[] {
  const { settings = [], gatingSetup } = constraints;
  const stated = settings.some(({ kind }) => kind === 'gating-margin');
  const gating = TRANSITIONS.filter((transition) => !stated && gatingSetup[transition] !== 0).map(
    (transition): Setting => ({ kind: 'gating-margin', value: gatingSetup[transition], side: 0, transition }),
  );
  return [...gating, ...settings].flatMap((setting) => linesOf(setting, constraints, words));
}

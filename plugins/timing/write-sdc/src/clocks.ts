import { EARLY, LATE } from '@cellwright/model';
import type { ClockDefinition, ClockUncertainty, TimingConstraints } from '@cellwright/model';
import { edged, line, word } from './words.js';
import type { Words } from './words.js';

function definition({ name, period, waveform, sources, derivation }: ClockDefinition, words: Words): string {
  const named = line('-name', word(name), sources.length > 0 && '-add');
  const at = sources.length > 0 && words.objects(sources);
  const times = (list: readonly number[]): string => `{${list.map((time) => words.time(time)).join(' ')}}`;
  if (!derivation)
    return line('create_clock', named, '-period', words.time(period), '-waveform', times(waveform), at);
  const { master, source, divideBy, multiplyBy, dutyCycle, edges, shifts, invert, combinational } =
    derivation;
  return line(
    line(
      'create_generated_clock',
      named,
      '-source',
      words.objects([source]),
      '-master_clock',
      words.clock(master),
    ),
    edges
      ? `-edges {${edges.join(' ')}}`
      : multiplyBy
        ? `-multiply_by ${multiplyBy}`
        : `-divide_by ${divideBy ?? 1}`,
    shifts && `-edge_shift ${times(shifts)}`,
    dutyCycle && `-duty_cycle ${dutyCycle}`,
    invert && '-invert',
    combinational && '-combinational',
    at,
  );
}

/** A clock with a source is propagated, so only a virtual one keeps its network's latency. */
export function clockLines({ clocks, uncertainties, hold }: TimingConstraints, words: Words): string[] {
  const order = new Set<number>();
  const afterMaster = (clock: number): void => {
    const master = clocks[clock].derivation?.master;
    if (master !== undefined && !order.has(master)) afterMaster(master);
    order.add(clock);
  };
  for (const clock of clocks.keys()) afterMaster(clock);

  const attributes = clocks.flatMap(({ sources, uncertainty, sourceLatency, networkLatency }, clock) => {
    const given = (command: string, time: number): string[] =>
      time === 0 ? [] : [line(command, words.time(time), words.clock(clock))];
    return [
      ...given('set_clock_uncertainty -setup', uncertainty),
      ...given('set_clock_latency -source', sourceLatency),
      ...(sources.length > 0
        ? [`set_propagated_clock ${words.clock(clock)}`]
        : given('set_clock_latency', networkLatency)),
    ];
  });
  const between = (pairs: readonly ClockUncertainty[], side: number): string[] =>
    pairs.map(({ from, to, fromEdge, toEdge, value }) =>
      line(
        'set_clock_uncertainty',
        ['-setup', '-hold'][side],
        edged(fromEdge, 'from'),
        words.clock(from),
        edged(toEdge, 'to'),
        words.clock(to),
        words.time(value),
      ),
    );
  return [
    ...[...order].map((clock) => definition(clocks[clock], words)),
    ...attributes,
    ...between(uncertainties, LATE),
    ...between(hold?.uncertainties ?? [], EARLY),
  ];
}

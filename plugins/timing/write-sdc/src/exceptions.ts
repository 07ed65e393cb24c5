import type { HoldRule, PathException, PathPoints, PathRule, TimingConstraints } from '@cellwright/model';
import { edged, line, word } from './words.js';
import type { Words } from './words.js';

function commandOf(rule: PathRule | HoldRule, check: string, words: Words): string {
  if (rule.kind === 'false') return line('set_false_path', check);
  if (rule.kind === 'multicycle')
    return line('set_multicycle_path', rule.cycles, check, rule.of === 'launch' ? '-start' : '-end');
  const command = rule.kind === 'max-delay' ? 'set_max_delay' : 'set_min_delay';
  return line(command, words.time(rule.delay), rule.ignoresLatency && '-ignore_clock_latency');
}

/** Undefined where all the cells of a list have been removed, so that it matches no path. */
function pathsOf({ from, through, to, arriving }: PathException<unknown>, words: Words): string | undefined {
  if ([from, ...through, to].some((points) => points && points.clocks.length + points.terminals.length === 0))
    return undefined;
  const stop = (option: string, points?: PathPoints): string | undefined =>
    points && line(edged(points.transition, option), words.objects(points.terminals, points.clocks));
  return line(
    edged(arriving),
    stop('from', from),
    ...through.map((points) => stop('through', points)),
    stop('to', to),
  );
}

export function exceptionLines(
  { exceptions, hold, cases, disabled }: TimingConstraints,
  words: Words,
): string[] {
  const sides = [exceptions, hold?.exceptions ?? exceptions.filter(({ rule }) => rule.kind === 'false')].map(
    (list) => list.map((exception) => ({ rule: exception.rule, paths: pathsOf(exception, words) })),
  );
  const falsePaths = sides.map(
    (side) => new Set(side.filter(({ rule }) => rule.kind === 'false').map(({ paths }) => paths)),
  );
  const lines = sides.flatMap((side, index) =>
    side.flatMap(({ rule, paths }) => {
      const both = rule.kind === 'false' && falsePaths[1 - index].has(paths);
      return paths === undefined
        ? []
        : line(commandOf(rule, both ? '' : ['-setup', '-hold'][index], words), paths);
    }),
  );
  return [
    ...new Set(lines),
    ...cases.map(({ terminal, value }) =>
      line('set_case_analysis', Number(value), words.objects([terminal])),
    ),
    ...disabled.map(({ terminal, from, to }) =>
      line(
        'set_disable_timing',
        from && `-from ${word(from)}`,
        to && `-to ${word(to)}`,
        words.objects([terminal]),
      ),
    ),
  ];
}

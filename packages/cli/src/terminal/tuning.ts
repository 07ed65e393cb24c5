import { join } from 'node:path';
import { formatVerdict } from '@cellwright/experiment';
import type { Results, Summary } from '@cellwright/experiment';
import type { Tuning } from '../tune/tuning.js';
import { formatComparison } from './comparison.js';
import { formatNumber, formatTable } from './text.js';

export function formatTuning(tuning: Tuning, confirmation: Results, out: string): string {
  const { runs, candidates, winners, metrics, searched, heldOut } = tuning;
  const verdicts = (name: string, summaries: readonly Summary[]): string =>
    summaries
      .flatMap(({ variants }, at) =>
        variants
          .filter(({ variant }) => variant === name)
          .map((score) => {
            const { ratio, difference } = score;
            const change = ratio === null ? difference : Number((100 * (ratio - 1)).toFixed(2));
            const size =
              change === null
                ? ''
                : ` ${change > 0 ? '+' : ''}${formatNumber(change)}${ratio === null ? '' : '%'}`;
            return `${metrics[at]}${size}: ${formatVerdict(score)}`;
          }),
      )
      .join('; ');
  const blocks = winners.map(({ name, choices }) =>
    formatTable([
      ['Config', join(out, `${name}.yaml`)],
      ...Object.entries(choices).map(([axis, value], at) => [
        at === 0 ? 'Chosen' : '',
        `${axis}: ${JSON.stringify(value)}`,
      ]),
      ['Fresh seeds', verdicts(name, searched)],
      [
        'Held out',
        heldOut
          ? verdicts(name, heldOut)
          : 'not checked: --hold-out names designs that the search never sees',
      ],
    ]),
  );
  return [
    formatComparison(confirmation, 'text'),
    [
      `The search tried ${candidates.length} flows in ${runs} runs.`,
      ...tuning.failures.map(({ code, runs: count, message = '' }) =>
        `${count} of the runs ended in ${code}. ${message}`.trimEnd(),
      ),
    ].join('\n'),
    ...blocks,
    `Report: ${join(out, 'report.html')}`,
  ].join('\n\n');
}

import {
  byMetric,
  caveats,
  designTable,
  markdownTable,
  paperCaption,
  paperTable,
} from '@cellwright/experiment';
import { problemTable, textTable, variantTable } from '@cellwright/experiment';
import type { Results, RunRow } from '@cellwright/experiment';
import type { RunListener } from '@cellwright/kernel';
import type { CompareOptions } from '../compare/compare.js';
import { formatWarning } from './progress.js';
import { formatNumber, formatSeconds, printable, tell } from './text.js';

export function formatComparison(results: Results, style: 'text' | 'markdown'): string {
  const draw = style === 'markdown' ? markdownTable : textTable;
  const views = byMetric(results);
  const problems = problemTable(results);
  const causes = problems.rows.map(
    ([design, variant, seeds, status, cause]) =>
      `${status}: ${variant} on ${design}, seed ${seeds}\n  ${cause}`,
  );
  return [
    ...views.flatMap((view) => [
      draw(designTable(view)),
      results.variants.length > 1 && draw(variantTable(view)),
    ]),
    views.length > 1 && `${draw(paperTable(results))}\n\n${paperCaption(results)}`,
    causes.length > 0 && (style === 'markdown' ? draw(problems) : causes.join('\n')),
    [...new Set(views.flatMap(caveats))].join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** Tells of each run as it ends. Its listeners may be spread into the options of a comparison. */
export class StudyProgress {
  private kept = 0;
  private total = 0;

  readonly onEvent: RunListener = (event) => {
    if (event.type === 'warning') tell(formatWarning(event));
  };

  readonly onRun: CompareOptions['onRun'] = (row, progress) => {
    this.total++;
    if (progress.stored) this.kept++;
    else tell(formatRunRow(row, progress));
  };

  readonly onOutput = (text: string): void => void process.stderr.write(printable(text));

  conclude(): void {
    if (this.kept > 0) tell(`${this.kept} of ${this.total} runs were finished before, and not run again.`);
  }
}

function formatRunRow(row: RunRow, { done, total }: { done: number; total: number }): string {
  const { design, variant, seed, status, hpwl, seconds, failure } = row;
  const figures = [
    status !== 'ok' && `${status}${failure ? ` (${failure.code})` : ''}`,
    hpwl !== null && `HPWL ${formatNumber(hpwl)}`,
    seconds !== null && formatSeconds(seconds),
  ];
  return `[${done}/${total}] ${design}, ${variant}, seed ${seed}: ${figures.filter(Boolean).join(', ')}`;
}

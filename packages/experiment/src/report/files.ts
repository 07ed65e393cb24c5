import type { OutputFile } from '@cellwright/kernel';
import type { ComparedMetric } from '../metric.js';
import { byMetric, RESULTS_FILE } from '../results.js';
import type { Comparison } from '../results.js';
import { runsCsv } from './csv.js';
import { markdownTable } from './layout.js';
import { reportPage } from './page.js';
import { paperCaption, paperCsv, paperLatex, paperTable } from './paper.js';
import { contrastPlot, paretoPlot } from './plots.js';

type Maker = (comparison: Comparison) => string;

/** What a comparison of these metrics writes, by name. `results.json` is the last, as it vouches for the others. */
function makersOf(metrics: readonly ComparedMetric[]): Map<string, Maker> {
  const plots = metrics.map(({ name }, index): [string, Maker] => [
    `plot-${name.replace(/[^\w.-]/g, '-')}.svg`,
    ({ results }) => contrastPlot(byMetric(results)[index]),
  ]);
  return new Map<string, Maker>([
    ['results.csv', ({ results }) => runsCsv(results)],
    ['report.html', reportPage],
    ['table.md', ({ results }) => `${markdownTable(paperTable(results))}\n\n${paperCaption(results)}\n`],
    ['table.csv', ({ results }) => paperCsv(results)],
    ['table.tex', ({ results }) => paperLatex(results)],
    ['pareto.svg', ({ results }) => paretoPlot(results)],
    ...plots,
    [RESULTS_FILE, ({ results }) => `${JSON.stringify(results, null, 2)}\n`],
  ]);
}

export function reportFileNames(metrics: readonly ComparedMetric[]): string[] {
  return [...makersOf(metrics).keys()];
}

export function reportFiles(comparison: Comparison): OutputFile[] {
  const metrics = byMetric(comparison.results).map(({ metric }) => metric);
  return [...makersOf(metrics)].map(([name, make]) => ({ name, content: make(comparison) }));
}

import { formatCsv } from '@cellwright/text';
import type { CsvField } from '@cellwright/text';
import { formatValue } from '@cellwright/viewer';
import type { Results } from '../results.js';
import { byMetric } from '../results.js';
import type { VariantScore } from '../summary.js';
import { formatContrast, NONE, variantLabel } from './tables.js';
import type { TextTable } from './tables.js';

/** One variant under one metric. */
interface Column {
  readonly results: Results;
  readonly score: VariantScore;
}

/** By variant, then by metric. */
function columnsOf(results: Results): Column[] {
  const views = byMetric(results);
  return results.variants.flatMap((_, variant) =>
    views.map((view) => ({ results: view, score: view.summary.variants[variant] })),
  );
}

/** A row for each design, and the overall ratio. Each variant has a column for each metric. */
export function paperTable(results: Results): TextTable {
  const columns = columnsOf(results);
  const means = results.designs.map(({ name }, design) => [
    name,
    ...columns.map(({ score }) => formatValue(score.designs[design].mean ?? NaN)),
  ]);
  const overall = columns.map(({ results: { summary }, score }) => {
    const value = score[summary.scale];
    const mark = score.verdict === 'better' || score.verdict === 'worse' ? '*' : '';
    return value === null ? NONE : formatContrast(summary.scale, value) + mark;
  });
  return {
    header: [
      'Design',
      ...columns.map(({ results: view, score }) => `${variantLabel(score)}: ${view.metric.label}`),
    ],
    rows: [...means, [`Against ${results.baseline}`, ...overall]],
    numeric: columns.map((_, index) => index + 1),
  };
}

/** How to read `paperTable`. */
export function paperCaption({ seeds, confidence, summary }: Results): string {
  const edited = summary.variants.some(({ editsNetlist }) => editsNetlist);
  return [
    `Means over ${seeds} seed${seeds > 1 ? 's' : ''}.`,
    'The last row is the geometric mean of the ratios or, with a sign, the mean difference.',
    `A star marks one that holds at ${formatValue(100 * confidence)}% confidence.`,
    ...(edited ? ['A dagger marks a variant that edits the netlist.'] : []),
  ].join(' ');
}

/** The same table with every digit, and the intervals below it. */
export function paperCsv(results: Results): string {
  const columns = columnsOf(results);
  const line = (label: string, field: (column: Column) => CsvField): CsvField[] => [
    label,
    ...columns.map(field),
  ];
  return formatCsv([
    line('design', ({ results: { metric }, score }) => `${score.variant}: ${metric.name}`),
    ...results.designs.map(({ name }, design) => line(name, ({ score }) => score.designs[design].mean)),
    line('(ratio)', ({ score }) => score.ratio),
    line('(difference)', ({ score }) => score.difference),
    line('(low)', ({ score }) => score.interval?.[0]),
    line('(high)', ({ score }) => score.interval?.[1]),
    line('(verdict)', ({ score }) => score.verdict),
  ]);
}

const LATEX_WORDS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}',
  '~': '\\textasciitilde{}',
  '^': '\\textasciicircum{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  // After the end of a row, a bracket or a star would be taken for an argument.
  '[': '{[}',
  '*': '{*}',
  '–': '--',
  '†': '\\dag{}',
};

function latexText(text: string): string {
  return text
    .replace(/\p{Cc}/gu, ' ')
    .replace(/[\\~^<>|[*–†&%$#_{}]/g, (character) => LATEX_WORDS[character] ?? `\\${character}`);
}

/** A `table` environment in the style of booktabs, with the best mean of each design and metric in bold. */
export function paperLatex(results: Results): string {
  const columns = columnsOf(results);
  const { rows } = paperTable(results);
  const metrics = columns.length / results.variants.length;
  const isBest = ({ results: { summary, metric }, score }: Column, design: number): boolean => {
    const means = summary.variants.flatMap(({ designs }) => designs.at(design)?.mean ?? []);
    const best = metric.better === 'lower' ? Math.min(...means) : Math.max(...means);
    return score.designs.at(design)?.mean === best && means.some((value) => value !== best);
  };
  const line = (cells: readonly string[]): string => `    ${cells.join(' & ')} \\\\`;
  const body = rows.map(([name, ...cells], design) =>
    line([
      latexText(name),
      ...cells.map((cell, index) => {
        const text = latexText(cell).replace(/^-(?=\d)/, '$$-$$');
        return isBest(columns[index], design) ? `\\textbf{${text}}` : text;
      }),
    ]),
  );
  const { variants } = results.summary;
  const rule = (variant: number): string =>
    `\\cmidrule(lr){${2 + variant * metrics}-${1 + (variant + 1) * metrics}}`;
  return [
    '% Needs \\usepackage{booktabs}.',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${latexText(paperCaption(results))}}`,
    `  \\begin{tabular}{l${'r'.repeat(columns.length)}}`,
    '    \\toprule',
    line(['', ...variants.map((score) => `\\multicolumn{${metrics}}{c}{${latexText(variantLabel(score))}}`)]),
    `    ${variants.map((_, variant) => rule(variant)).join(' ')}`,
    line(['Design', ...columns.map(({ results: { metric } }) => latexText(metric.label))]),
    '    \\midrule',
    ...body.slice(0, -1),
    '    \\midrule',
    ...body.slice(-1),
    '    \\bottomrule',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
}

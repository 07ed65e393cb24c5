import { join } from 'node:path';
import type { CompareOptions } from '../compare/compare.js';
import { FailureError } from '../failure.js';
import { print, printJson } from '../terminal/text.js';
import { defineCommand, untilInterrupted } from './command.js';
import { integerFlag, listFlag, OUT, STUDY_FLAGS, textFlag } from './flags.js';

export default defineCommand({
  usage: 'compare <designs..>',
  summary: 'Compare flows over designs and seeds',
  flags: (parser) =>
    parser
      .positional('designs', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Each as [NAME=]FILE[,FILE...]; or one experiment file in YAML or JSON',
      })
      .options({
        ...STUDY_FLAGS,
        config: { ...listFlag('A preset or a config file; once for each variant'), alias: 'c' },
        root: textFlag('root', "The folder of an experiment's designs, in place of its own `root`"),
        placement: listFlag('NAME=FILE: a variant that was placed elsewhere; {design} stands for the design'),
        seeds: integerFlag('seeds', 'How many seeds each variant runs on (default 5)', 1, 100_000),
        baseline: textFlag('baseline', 'The variant that others are measured against (default: the first)'),
        out: { ...OUT, default: join('out', 'compare') },
        'skip-invalid': { type: 'boolean', describe: 'Run the valid combinations even if some are not' },
        markdown: { type: 'boolean', describe: 'Print the tables as Markdown' },
        latex: { type: 'boolean', describe: 'Print the table of designs by variants as LaTeX' },
        csv: { type: 'boolean', describe: 'Print that table as CSV' },
      }),
  async run({ designs, config, with: common, placement, json, markdown, latex, csv, metric, ...flags }) {
    const { compare } = await import('../compare/compare.js');
    const { formatComparison, StudyProgress } = await import('../terminal/comparison.js');
    const { paperCsv, paperLatex } = await import('@cellwright/experiment');
    const progress = new StudyProgress();
    const results = await untilInterrupted((signal) =>
      compare({
        ...flags,
        metric: metric?.flatMap((names) => names.split(',')),
        experiment: experimentOf(designs, config, common, placement),
        signal,
        ...progress,
      }),
    );
    progress.conclude();
    if (json) printJson(results);
    else if (latex) print(paperLatex(results).trimEnd());
    else if (csv) print(paperCsv(results).replaceAll('\r\n', '\n').trimEnd());
    else if (markdown) print(formatComparison(results, 'markdown'));
    else print(`${formatComparison(results, 'text')}\n\nReport: ${join(flags.out, 'report.html')}`);
    return results.runs.every(({ status }) => status === 'ok') ? 0 : 1;
  },
});

function experimentOf(
  designs: string[],
  configs?: string[],
  common?: string[],
  placed?: string[],
): CompareOptions['experiment'] {
  const file = designs.find((path) => /\.(ya?ml|json)$/i.test(path));
  const placements = placed && Object.fromEntries(placed.map(namedPlacement));
  if (file === undefined && (configs ?? placed)) return { designs, configs, with: common, placements };
  if (file !== undefined && designs.length === 1 && !configs && !common && !placed) return file;
  const message = file
    ? 'An experiment file names its own designs and configs.'
    : 'There is nothing to compare.';
  const remedy = 'Write "cellwright compare DESIGN... -c A -c B", or "cellwright compare EXPERIMENT.yaml".';
  throw new FailureError({ problem: { code: 'bad-usage', message, remedy, exitCode: 2 } });
}

function namedPlacement(text: string): [name: string, file: string] {
  const [, name = 'imported', file] = /^(?:([^=/\\]+)=)?(.*)$/s.exec(text) ?? [];
  return [name, file];
}

import { join } from 'node:path';
import { print, printJson } from '../terminal/text.js';
import { defineCommand, untilInterrupted } from './command.js';
import { integerFlag, listFlag, OUT, STUDY_FLAGS, textFlag } from './flags.js';

export default defineCommand({
  usage: 'tune <designs..>',
  summary: 'Search options and stages for the best flow',
  flags: (parser) =>
    parser
      .positional('designs', {
        type: 'string',
        array: true,
        demandOption: true,
        describe: 'Each as [NAME=]FILE[,FILE...]',
      })
      .options({
        config: { ...textFlag('config', 'The file that holds the space'), alias: 'c', demandOption: true },
        budget: {
          ...integerFlag('budget', 'How many runs the search may make', 2, 100_000),
          demandOption: true,
        },
        'hold-out': listFlag('A design that only the confirmation sees; may be repeated'),
        seeds: integerFlag(
          'seeds',
          'On how many fresh seeds the winner is confirmed (default 5)',
          1,
          100_000,
        ),
        search: { choices: ['model', 'random'] as const, describe: 'How flows are chosen (default: model)' },
        out: { ...OUT, default: join('out', 'tune') },
        ...STUDY_FLAGS,
      }),
  async run({ config, metric, json, ...flags }) {
    const { tune } = await import('../tune/tune.js');
    const { StudyProgress } = await import('../terminal/comparison.js');
    const progress = new StudyProgress();
    const metrics = metric?.flatMap((names) => names.split(','));
    const { confirmation, ...tuning } = await untilInterrupted((signal) =>
      tune({ ...flags, ...progress, space: config, metric: metrics, signal }),
    );
    progress.conclude();
    if (json) printJson(tuning);
    else print((await import('../terminal/tuning.js')).formatTuning(tuning, confirmation, flags.out));
    return confirmation.runs.every(
      ({ variant, status }) => status === 'ok' || variant === confirmation.baseline,
    )
      ? 0
      : 1;
  },
});

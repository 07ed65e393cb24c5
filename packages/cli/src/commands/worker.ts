import { printable } from '../terminal/text.js';
import { defineCommand, untilInterrupted } from './command.js';
import { CONFIG, JOBS, listFlag, REDIS, SET } from './flags.js';

export default defineCommand({
  usage: 'worker',
  summary: 'Take runs from comparisons on other machines',
  flags: (parser) =>
    parser.options({
      redis: REDIS,
      plugin: listFlag('A package or file whose plugins jobs may use; may be repeated'),
      allow: listFlag('A built-in plugin that jobs may use (default: all); may be repeated'),
      'allow-command': listFlag(
        'A command that jobs may run, word for word (default: none); may be repeated',
      ),
      config: { ...CONFIG, describe: 'A config whose plugins jobs may use' },
      set: SET,
      jobs: JOBS,
    }),
  async run(flags) {
    const { serveJobs } = await import('../compare/worker.js');
    const log = (text: string): unknown => process.stderr.write(printable(text));
    await untilInterrupted((signal) => serveJobs({ ...flags, signal, log }));
    // An interrupt is the only way in which a worker ends well.
    return 130;
  },
});

import { join } from 'node:path';
import { formatTable, print } from '../terminal/text.js';
import { defineCommand } from './command.js';
import { textFlag } from './flags.js';

export default defineCommand({
  usage: 'create-plugin <name>',
  summary: 'Write a working plugin package to start from',
  flags: (parser) =>
    parser
      .positional('name', {
        type: 'string',
        demandOption: true,
        describe: "The plugin's id, or its package's name",
      })
      .options({
        kind: textFlag('kind', 'A kind of stage or service, such as legalizer; leave it out to see them all'),
        language: {
          choices: ['typescript', 'python'] as const,
          describe: 'Its language (default: typescript)',
        },
        out: textFlag('out', 'The folder of the package (default: NAME)'),
      }),
  async run({ name, kind, out, language }) {
    const { createPlugin } = await import('../scaffold/create.js');
    const created = await createPlugin(name, kind, out, language);
    if (language === 'python') {
      print(
        `Wrote a ${created.kind} to ${join(created.folder, 'step.py')}. In that folder, "cellwright run DESIGN" uses it.`,
      );
      return 0;
    }
    const steps = [
      ['npm install', ''],
      ['npm test', '# builds it, and runs the conformance suite'],
      [created.example, '# uses it, as cellwright.config.yaml says'],
    ];
    print(
      `Wrote ${created.packageName} to ${created.folder}. Its code is in src/index.ts. In that folder:\n`,
    );
    print(formatTable(steps, '  '));
    return 0;
  },
});

import { print, printJson } from '../terminal/text.js';
import { defineCommand } from './command.js';
import { JSON_OUTPUT } from './flags.js';

export default defineCommand({
  usage: 'explain [code]',
  summary: 'Say what an error code means, or list the codes',
  flags: (parser) =>
    parser
      .positional('code', { type: 'string', describe: 'As in error[CODE]' })
      .options({ json: JSON_OUTPUT }),
  async run({ code, json }) {
    const { explain, explanations } = await import('../explain.js');
    if (code === undefined) {
      const codes = [...explanations().keys()];
      if (json) printJson(codes);
      else print(codes.join('\n'));
    } else if (json) printJson(explain(code));
    else print(`error[${explain(code).code}]\n\n${explain(code).text}`);
    return 0;
  },
});

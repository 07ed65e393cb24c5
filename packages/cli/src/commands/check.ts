import type { RunEvent } from '@cellwright/kernel';
import { print, printJson, tell } from '../terminal/text.js';
import { defineCommand, inputFiles } from './command.js';
import { CONFIG, FILES, FORMAT, JSON_OUTPUT, PDK, PDK_ROOT, SET, textFlag } from './flags.js';

export default defineCommand({
  usage: 'check <files..>',
  summary: 'Measure a placement and its routes, and say whether it is legal',
  flags: (parser) =>
    parser.positional('files', FILES).options({
      placement: textFlag('placement', "The placement to judge (default: the input's own)"),
      wires: textFlag('wires', "The routes to judge (default: those of the placement's run)"),
      config: CONFIG,
      pdk: PDK,
      'pdk-root': PDK_ROOT,
      set: SET,
      format: FORMAT,
      json: JSON_OUTPUT,
    }),
  async run({ files: given, pdk, pdkRoot, placement, wires, config, set, format, json }) {
    const files = await inputFiles(given, pdk, pdkRoot);
    const { check } = await import('../check.js');
    const { formatWarning } = await import('../terminal/progress.js');
    const onEvent = (event: RunEvent): void => {
      if (event.type === 'warning') tell(formatWarning(event));
    };
    const result = await check({ files, placement, wires, config, set, format, onEvent });
    if (json) printJson(result);
    else print((await import('../terminal/summary.js')).formatCheck(result));
    return result.legal ? 0 : 1;
  },
});

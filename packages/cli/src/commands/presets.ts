import type { Preset } from '../config/presets.js';
import { formatTable, print, printJson } from '../terminal/text.js';
import { defineCommand } from './command.js';
import { JSON_OUTPUT } from './flags.js';

const HEADINGS = {
  common: 'Start here',
  papers: 'From the papers',
  flows: 'Other flows',
  analyses: 'Analyses',
};

function headingOver({ group }: Preset, previous?: Preset): string[][] {
  if (group === previous?.group) return [];
  return [...(previous ? [[]] : []), [`${HEADINGS[group]}:`]];
}

export default defineCommand({
  usage: 'presets [name]',
  summary: 'List the presets, or print one',
  flags: (parser) =>
    parser.positional('name', { type: 'string', describe: 'A preset' }).options({ json: JSON_OUTPUT }),
  async run({ name, json }) {
    const { listPresets, readPreset } = await import('../config/presets.js');
    if (name === undefined) {
      const presets = listPresets();
      if (json) printJson(presets);
      else
        print(
          formatTable(
            presets.flatMap((preset, index) => [
              ...headingOver(preset, presets[index - 1]),
              [preset.name, preset.summary],
            ]),
          ),
        );
    } else if (json) printJson(readPreset(name));
    else print(readPreset(name).text.trimEnd());
    return 0;
  },
});

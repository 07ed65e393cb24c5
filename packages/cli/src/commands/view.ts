import { once } from 'node:events';
import { print, printJson, tell } from '../terminal/text.js';
import { defineCommand, inputFiles, untilInterrupted } from './command.js';
import { CONFIG, FILES, FORMAT, JSON_OUTPUT, PDK, PDK_ROOT, PORT, SET, textFlag } from './flags.js';

export default defineCommand({
  usage: 'view <files..>',
  summary: 'See and edit a layout in the browser',
  flags: (parser) =>
    parser
      .positional('files', {
        ...FILES,
        describe: "Folders of runs or comparisons, a design's files, or a GDSII",
      })
      .options({
        placement: textFlag('placement', "The placement to show on a design's files"),
        out: textFlag('out', "The folder for saved edits (default: the run's, or out)"),
        port: PORT,
        config: CONFIG,
        pdk: PDK,
        'pdk-root': PDK_ROOT,
        set: SET,
        format: FORMAT,
        json: JSON_OUTPUT,
      }),
  async run({ files: given, pdk, pdkRoot, placement, out, port, config, set, format, json }) {
    const { isGdsii } = await import('../view/gdsii.js');
    const files = given.every(isGdsii) ? given : await inputFiles(given, pdk, pdkRoot);
    const [{ openSources }, { Workbench }, { ProgressDisplay }] = await Promise.all([
      import('../view/open.js'),
      import('../view/workbench.js'),
      import('../terminal/progress.js'),
    ]);
    const display = new ProgressDisplay();
    const { onEvent, onOutput } = display;
    if (out !== undefined) await (await import('../output/folder.js')).checkWritable(out);
    const sources = await openSources({ files, pdk, placement, out, config, set, format, onEvent });
    await untilInterrupted(async (signal) => {
      const workbench = new Workbench(sources, { out, supervision: { signal, onEvent, onOutput } });
      const server = await workbench.listen(port);
      if (json) printJson({ url: server.url });
      else print(server.url);
      tell('Open this address in a browser. Ctrl-C stops the viewer.');
      if (!signal.aborted) await once(signal, 'abort');
      display.clear();
    });
    return 0;
  },
});

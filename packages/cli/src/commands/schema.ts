import { printJson } from '../terminal/text.js';
import { defineCommand } from './command.js';
import { CONFIG } from './flags.js';

export default defineCommand({
  usage: 'schema',
  summary: "Print the config's JSON Schema, for editors",
  flags: (parser) =>
    parser.options({
      config: CONFIG,
      process: { type: 'boolean', describe: "Print the schema of a process's file instead" },
    }),
  async run({ config, process }) {
    if (process) {
      printJson((await import('@cellwright/process')).processSchema.toJSONSchema({ io: 'input' }));
      return 0;
    }
    const { layersFor } = await import('../project.js');
    const { registryFor } = await import('../plugins/listed.js');
    const { jsonSchemaFor } = await import('../config/json-schema.js');
    const { registry } = await registryFor(await layersFor({ config }));
    printJson(jsonSchemaFor(await registry.all()));
    return 0;
  },
});

import { createRequire } from 'node:module';
import { CellwrightError, definePlugin, defineService, z } from '@cellwright/kernel';
import type { Synthesis, SynthesisJob, Synthesizer } from '@cellwright/model';
import { blackBoxes } from './blocks.js';
import { libertyText } from './liberty.js';
import { reportOn } from './messages.js';
import { runYosys } from './run.js';
import { latchMap, NETLIST, script, STARTING_VALUES } from './script.js';
import { SourceTree } from './sources.js';

const options = z.object({
  defines: z
    .array(z.string().regex(/^\w+(=[^\s;"]*)?$/, 'expected NAME or NAME=VALUE'))
    .default([])
    .meta({ description: 'Macros for the preprocessor, each NAME or NAME=VALUE.' }),
  includes: z
    .array(z.string())
    .default([])
    .meta({ description: "Folders to search for `include files, after the including file's own." }),
});

export default definePlugin({
  id: 'yosys',
  kind: defineService<Synthesizer>({ name: 'synthesizer' }),
  summary: 'Maps behavioural Verilog to the cells of the Liberty library. It needs @yowasp/yosys.',
  reference: 'C. Wolf, Yosys Open SYnthesis Suite, compiled to WebAssembly by the YoWASP project.',
  options,
  create: (context) => ({ missing, synthesize: (job) => synthesize(job, context.options) }),
});

function missing(): string | undefined {
  try {
    createRequire(import.meta.url).resolve('@yowasp/yosys');
    return undefined;
  } catch {
    return 'Run "npm install @yowasp/yosys@0.55" where cellwright is installed, and it will synthesise the design.';
  }
}

async function synthesize(
  job: SynthesisJob,
  { defines, includes }: z.output<typeof options>,
): Promise<Synthesis> {
  const { library, usable, signal } = job;
  const sources = await SourceTree.gather(job.paths, includes);
  const latches = latchMap(library, usable);
  const attempt = (systemVerilog: boolean): ReturnType<typeof runYosys> => {
    const files = {
      ...sources.files,
      'all.lib': libertyText(library, () => true),
      'usable.lib': libertyText(library, usable),
      'blocks.v': blackBoxes(job.blocks ?? []),
      'latches.v': latches,
      'script.ys': script({ sources, top: job.top, defines, systemVerilog, hasLatch: latches !== '' }),
    };
    return runYosys(['-q', '-s', 'script.ys'], files, [NETLIST, STARTING_VALUES], signal);
  };
  let result = await attempt(true);
  // Older Verilog may use SystemVerilog's keywords as names.
  if (!result.ok && result.log.includes('syntax error')) {
    const plain = await attempt(false);
    if (plain.ok || !plain.log.includes('syntax error')) result = plain;
  }
  reportOn(result, sources, job);

  const netlist = result.outputs[NETLIST];
  const unmapped = /^\s*\\(\$\w+) /m.exec(netlist)?.[1];
  if (unmapped !== undefined) {
    throw new CellwrightError({
      code: 'unmapped-logic',
      file: job.paths[0],
      message: `The design needs a ${unmapped}, which was mapped to no cell of the library.`,
      remedy:
        'Instantiate a library cell for each three-state driver, and for each latch that the library lacks.',
    });
  }
  if (result.outputs[STARTING_VALUES].trim() !== '') {
    const message = 'Registers have initial values, which a chip does not keep. Only a reset sets them.';
    job.warn({ message, file: job.paths[0], caveat: true });
  }
  return { netlist, sources: sources.included };
}

import { definePlugin, z } from '@cellwright/kernel';
import { TIMING_CONSTRAINTS, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingLibrary } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { CLOCKS } from './commands/clocks.js';
import { EXCEPTIONS } from './commands/exceptions.js';
import { LANGUAGE } from './commands/language.js';
import { PORTS } from './commands/ports.js';
import { QUERIES } from './commands/queries.js';
import { Draft } from './draft.js';
import { Interpreter } from './interpreter.js';
import { Objects } from './objects.js';

const VOCABULARY = { ...LANGUAGE, ...QUERIES, ...CLOCKS, ...PORTS, ...EXCEPTIONS };

export default definePlugin({
  id: 'sdc',
  kind: 'reader',
  summary: 'Reads clocks, port delays and path exceptions from SDC, without running it as code.',
  reference: 'Synopsys Design Constraints, version 2.1.',
  extensions: ['.sdc'],
  provides: [TIMING_CONSTRAINTS],
  options: z.object({
    period: z.number().positive().optional().meta({
      unit: 'ns',
      description:
        'Replaces the period of the first clock. Other clocks keep their ratios to it; delays stay as they are.',
    }),
  }),
  async read({ design, state, paths, options, emit, proceed }) {
    const library = state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
    const draft = new Draft(library);
    const interpreter = new Interpreter(VOCABULARY, draft, new Objects(design), emit);
    for (const path of paths) {
      interpreter.read(await readSource(path));
      await proceed();
    }
    if (library) return { artifacts: { [TIMING_CONSTRAINTS]: draft.finish(options.period) } };
    emit({
      type: 'warning',
      file: paths[0],
      message: 'No Liberty file (.lib) was given, so nothing is timed.',
    });
    return {};
  },
});

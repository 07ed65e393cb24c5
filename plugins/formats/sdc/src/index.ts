import { definePlugin, z } from '@cellwright/kernel';
import { TIMING_CONSTRAINTS, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingLibrary } from '@cellwright/model';
import { readSource } from '@cellwright/text';
import { CLOCKS } from './commands/clocks.js';
import { EXCEPTIONS } from './commands/exceptions.js';
import { PORTS } from './commands/ports.js';
import { PROPERTIES } from './commands/properties.js';
import { QUERIES } from './commands/queries.js';
import { SETTINGS } from './commands/settings.js';
import { Draft } from './draft.js';
import { finish } from './finish.js';
import { Objects } from './objects.js';
import { Budget } from './tcl/budget.js';
import { CONTROL } from './tcl/control.js';
import { SourcedFiles } from './tcl/files.js';
import { Interpreter } from './tcl/interpreter.js';
import { LISTS } from './tcl/lists.js';
import { STRINGS } from './tcl/strings.js';
import { Variables } from './tcl/variables.js';

const TCL = { ...CONTROL, ...LISTS, ...STRINGS };
const VOCABULARY = { ...TCL, ...QUERIES, ...PROPERTIES, ...CLOCKS, ...PORTS, ...EXCEPTIONS, ...SETTINGS };

export default definePlugin({
  id: 'sdc',
  kind: 'reader',
  summary: 'Reads clocks, port delays, exceptions, derates and limits from SDC, with its own bounded Tcl.',
  reference: 'Synopsys Design Constraints, version 2.1.',
  extensions: ['.sdc'],
  provides: [TIMING_CONSTRAINTS],
  options: z.object({
    period: z.number().positive().optional().meta({
      unit: 'ns',
      description:
        'Replaces the period of the first clock. Other clocks keep their ratios to it; delays stay as they are.',
    }),
    env: z
      .record(z.string(), z.union([z.string(), z.number()]))
      .default({})
      .meta({
        description: 'The values of $::env(NAME), by name. The real environment is never read.',
      }),
  }),
  async read({ design, state, paths, options, emit, proceed }) {
    const library = state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
    const budget = new Budget(design);
    const files = new SourcedFiles(paths);
    const objects = new Objects(design, library, budget);
    const world = {
      draft: new Draft(library),
      objects,
      variables: new Variables(options.env),
      budget,
      files,
    };
    const interpreter = new Interpreter(VOCABULARY, world, emit);
    for (const path of paths) {
      interpreter.read(await readSource(path));
      await proceed();
    }
    const constraints = interpreter.locating(() => finish(interpreter, options.period));
    interpreter.finish();
    if (library) return { artifacts: { [TIMING_CONSTRAINTS]: constraints }, sources: files.paths };
    emit({
      type: 'warning',
      file: paths[0],
      message: 'No Liberty file (.lib) was given, so nothing is timed.',
    });
    return { sources: files.paths };
  },
});

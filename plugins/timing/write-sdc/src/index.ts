import { definePlugin, z } from '@cellwright/kernel';
import { CONSTRAINTS, PROPAGATED_CLOCKS, TIMING_LIBRARY } from '@cellwright/model';
import type { TimingConstraints, TimingLibrary } from '@cellwright/model';
import { clockLines } from './clocks.js';
import { exceptionLines } from './exceptions.js';
import { portLines } from './ports.js';
import { settingLines } from './settings.js';
import { Words } from './words.js';

export default definePlugin({
  id: 'write-sdc',
  kind: 'analyzer',
  summary: 'Writes the constraints as plain SDC for the final netlist, with the clocks propagated.',
  reference: 'Synopsys Design Constraints, version 2.1.',
  requires: [CONSTRAINTS],
  provides: [PROPAGATED_CLOCKS],
  options: z.object({
    file: z.string().default('layout.sdc').meta({ description: 'The name of the file.' }),
  }),
  run({ design, state, options, emit }) {
    const constraints = CONSTRAINTS.of(state) as TimingConstraints;
    const library = state.artifacts[TIMING_LIBRARY] as TimingLibrary | undefined;
    const words = new Words(
      design,
      constraints,
      library?.units ?? { time: 1, capacitance: 1, resistance: 1 },
    );
    const lines = [
      '# Written by Cellwright. Numbers are in the units of the first Liberty library.',
      ...clockLines(constraints, words),
      ...portLines(constraints, words),
      ...exceptionLines(constraints, words),
      ...settingLines(constraints, words),
    ];
    for (const message of words.doubts)
      emit({ type: 'warning', message: `In ${options.file}, ${message}`, caveat: true });
    // A report after this stage times the clocks as the file does.
    return {
      files: [{ name: options.file, content: `${lines.join('\n')}\n` }],
      artifacts: PROPAGATED_CLOCKS.holding(true),
    };
  },
});

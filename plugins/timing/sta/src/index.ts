import { definePlugin } from '@cellwright/kernel';
import type { SignOffEngine, TimingEngine } from '@cellwright/model';
import { inputsOf } from './inputs.js';
import { openForPlacement } from './placement/open.js';
import { openForSignOff } from './sign-off/open.js';
import { options } from './technology.js';

export default definePlugin({
  id: 'sta',
  kind: 'timing-engine',
  summary:
    'Static timing analysis of setup, hold and limits at several corners; it follows moves and netlist edits.',
  reference: 'R. B. Hitchcock, "Timing verification and the timing analysis program", DAC 1982.',
  options,
  create: ({ options: chosen }): TimingEngine & SignOffEngine => ({
    open: (design, artifacts) => openForPlacement(design, inputsOf(design, artifacts, chosen)),
    openSignOff: (editor, artifacts, how = {}) =>
      openForSignOff(editor, artifacts, inputsOf(editor.design, artifacts, chosen), how),
  }),
});

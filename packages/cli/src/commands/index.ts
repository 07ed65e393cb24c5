import check from './check.js';
import type { Command } from './command.js';
import compare from './compare.js';
import createPlugin from './create-plugin.js';
import explain from './explain.js';
import generate from './generate.js';
import plugins from './plugins.js';
import presets from './presets.js';
import run from './run.js';
import schema from './schema.js';
import tune from './tune.js';
import view from './view.js';
import worker from './worker.js';

/** In the order of `--help`. */
export const COMMANDS: readonly Command[] = [
  run,
  check,
  view,
  compare,
  tune,
  worker,
  plugins,
  presets,
  generate,
  createPlugin,
  schema,
  explain,
];

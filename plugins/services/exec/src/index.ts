import { statSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { CellwrightError, definePlugin } from '@cellwright/kernel';
import type { StageDeclaration } from '@cellwright/kernel';
import { options } from './options.js';
import type { Options } from './options.js';
import { runProgram } from './stage.js';

/** The words of the command that are files, such as a script. A bare first word is found on the PATH instead. */
function scriptsOf({ command, folder }: Options): string[] {
  return command
    .filter((word, index) => index > 0 || /[/\\]/.test(word))
    .map((word) => (isAbsolute(word) ? word : join(folder, word)))
    .filter(isFile);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export default definePlugin({
  id: 'exec',
  kind: 'global-placer',
  summary: 'Runs any program as a stage of any kind, with the design as JSON, Bookshelf or DEF.',
  options,
  declare(chosen) {
    const { kind, command, files, format, metrics, requires, provides, resolves, changes } = chosen;
    if (command.length === 0) {
      const remedy = 'Write { use: exec, options: { command: [python3, step.py] } }.';
      throw new CellwrightError({ code: 'bad-option', message: 'A stage of exec has no command.', remedy });
    }
    return {
      ...{ kind, command, metrics, requires, provides, changes },
      resolves: resolves as StageDeclaration['resolves'],
      files: [...scriptsOf(chosen), ...files],
      usesFormat: format === 'def',
    };
  },
  run: runProgram,
});

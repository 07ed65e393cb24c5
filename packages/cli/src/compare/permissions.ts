import { isAbsolute, normalize, sep } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { CellwrightError } from '@cellwright/kernel';
import type { Configured } from '@cellwright/kernel';
import { pathOptionsOf } from '../config/paths.js';

/** Words apart by spaces, or a JSON list where a word holds one. */
export function parseCommand(text: string): string[] {
  if (!text.trimStart().startsWith('[')) return text.trim().split(/\s+/);
  try {
    return (JSON.parse(text) as unknown[]).map(String);
  } catch {
    const remedy = 'Write the words with spaces between them, or as a list in JSON.';
    throw new CellwrightError({ code: 'bad-usage', message: `${text} is not a command.`, remedy });
  }
}

/** On a worker a job runs only the allowed commands, word for word, and names only paths in the worker's folder. */
export function checkPermitted(
  { plugin, options }: Configured,
  commands: readonly (readonly string[])[],
): void {
  const { command } = plugin;
  if (command && !commands.some((allowed) => isDeepStrictEqual(allowed, command))) {
    throw new CellwrightError({
      code: 'command-not-allowed',
      message: `The worker does not allow the command ${JSON.stringify(command)}.`,
      remedy: 'Its operator can allow it, word for word, with "cellwright worker --allow-command".',
    });
  }
  const outside = pathOptionsOf(plugin)
    .flatMap((name) => options[name] ?? [])
    .map(String)
    .find((path) => isAbsolute(path) || normalize(path).split(sep)[0] === '..');
  if (outside === undefined) return;
  throw new CellwrightError({
    code: 'path-not-allowed',
    message: `Plugin "${plugin.id}" names the path ${outside}, which leads out of the worker's folder.`,
    remedy: 'Start the comparison and each worker in a folder that holds the config and its files.',
  });
}

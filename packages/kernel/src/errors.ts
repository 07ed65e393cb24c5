import { CellwrightError, ExitCode, isCellwrightError, messageOf } from '@cellwright/design';

export function interrupted(): CellwrightError {
  return new CellwrightError({
    code: 'interrupted',
    message: 'The run was interrupted.',
    remedy: 'Run the command again.',
    exitCode: ExitCode.Interrupted,
  });
}

/** Runs a plugin's code, and turns anything unexpected that it throws into an error that names it. */
export async function blamePlugin<T>(
  id: string,
  work: () => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (signal?.aborted) throw interrupted();
    throw blamedOn(id, error);
  }
}

/** The error itself if it is meant for users, or else one that names the plugin that threw it. */
export function blamedOn(id: string, error: unknown): CellwrightError {
  if (isCellwrightError(error)) return error;
  return new CellwrightError(
    {
      code: 'plugin-threw',
      message: `Plugin "${id}" threw: ${messageOf(error)}`,
      remedy: "Report this to the plugin's author. CELLWRIGHT_DEBUG=1 shows the stack.",
      exitCode: ExitCode.NoLegalResult,
    },
    { cause: error },
  );
}

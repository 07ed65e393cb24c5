import { ExitCode } from '@cellwright/design';
import type { Problem } from '@cellwright/design';

const BRAND = Symbol.for('cellwright.error');

/** A failure that users see as one message, without a stack trace. */
export class CellwrightError extends Error implements Problem {
  override readonly name = 'CellwrightError';
  readonly [BRAND] = true;
  readonly code: string;
  readonly remedy: string;
  readonly file?: string;
  readonly line?: number;
  readonly exitCode: ExitCode;

  constructor(problem: Problem, options?: ErrorOptions) {
    super(problem.message, options);
    this.code = problem.code;
    this.remedy = problem.remedy;
    this.file = problem.file;
    this.line = problem.line;
    this.exitCode = problem.exitCode ?? ExitCode.BadInput;
  }

  toJSON(): Problem {
    const { code, message, remedy, file, line, exitCode } = this;
    return { code, message, remedy, file, line, exitCode };
  }
}

/** Unlike `instanceof`, this also knows an error from another copy of the kernel. */
export function isCellwrightError(error: unknown): error is CellwrightError {
  return error instanceof Error && BRAND in error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function formatProblem({ code, message, remedy, file, line }: Problem): string {
  const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
  return `error[${code}]: ${place}${message}\n  ${remedy}`;
}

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

export const ExitCode = { Done: 0, NoLegalResult: 1, BadInput: 2, Interrupted: 130 } as const;
export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

/** What went wrong, as plain data that can cross a thread or be stored. */
export interface Problem {
  /** Stable and searchable, such as `unknown-plugin`. */
  readonly code: string;
  /** The cause, naming the cell, net or option at fault. */
  readonly message: string;
  readonly remedy: string;
  readonly file?: string;
  readonly line?: number;
  /** `BadInput` unless given. */
  readonly exitCode?: ExitCode;
}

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

/** Unlike `instanceof`, this also knows an error from another copy of this package. */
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

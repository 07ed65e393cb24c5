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

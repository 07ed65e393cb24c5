import type { ExitCode } from '@cellwright/kernel';
import type { ArgumentsCamelCase, Argv } from 'yargs';

export interface Command {
  /** What users type to choose it. */
  readonly word: string;
  readonly register: (parser: Argv) => void;
  /** Starts slow preparations before the flags are parsed. They must have no lasting effect. */
  readonly warmUp?: () => Promise<void>;
}

interface CommandDefinition<Args> extends Pick<Command, 'warmUp'> {
  /** In yargs' notation, such as `run <files..>`. */
  readonly usage: string;
  readonly summary: string;
  flags(parser: Argv): Argv<Args>;
  /** Import the work in here, so that `--help` and the other commands do not wait for it. */
  run(args: ArgumentsCamelCase<Args>): Promise<ExitCode | undefined>;
}

export function defineCommand<Args>({
  usage,
  summary,
  flags,
  run,
  warmUp,
}: CommandDefinition<Args>): Command {
  const handler = async (args: ArgumentsCamelCase<Args>): Promise<void> => {
    process.exitCode = await run(args);
  };
  return {
    word: usage.split(' ')[0],
    warmUp,
    register: (parser) => parser.command(usage, summary, flags, handler),
  };
}

/** Turns Ctrl-C and SIGTERM into an abort of `work`. A second one ends the process at once. */
export async function untilInterrupted<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = (): unknown => process.off('SIGINT', abort).off('SIGTERM', abort);
  const abort = (): void => {
    release();
    controller.abort();
  };
  process.on('SIGINT', abort).on('SIGTERM', abort);
  return work(controller.signal).finally(release);
}

/** The files that were named, with those of `--pdk`. */
export async function inputFiles(files: string[], pdk?: string, pdkRoot?: string): Promise<string[]> {
  if (pdk === undefined) return files;
  return (await import('../process-files.js')).withProcessFiles(files, { pdk, pdkRoot });
}

import { inspect } from 'node:util';
import type { Failure } from '../failure.js';

/** Node's exit code for a module that still awaits something when nothing is left to run. */
const UNSETTLED_AWAIT = 13;

const REPORT_IT = "Report this to the plugin's author.";

function ending(code: string, stage: string | undefined, what: string, remedy: string): Failure {
  const who = stage === undefined ? 'The run' : `Stage "${stage}"`;
  return { problem: { code, message: `${who} ${what}`, remedy, exitCode: 1 } };
}

export function crashed(stage: string | undefined, error: unknown): Failure {
  const { code, message = String(error) }: Partial<NodeJS.ErrnoException> = Object(error);
  if (code === 'ERR_WORKER_OUT_OF_MEMORY') {
    const remedy = 'Use a machine with more memory, or another plugin for this stage.';
    return ending('out-of-memory', stage, 'ran out of memory.', remedy);
  }
  const remedy = `${REPORT_IT} CELLWRIGHT_DEBUG=1 shows the stack.`;
  return { ...ending('plugin-threw', stage, `crashed: ${message}`, remedy), stack: inspect(error) };
}

export function exited(stage: string | undefined, status: number): Failure {
  return status === UNSETTLED_AWAIT
    ? ending('plugin-stuck', stage, 'waits for a promise that nothing will settle.', REPORT_IT)
    : ending(
        'plugin-exited',
        stage,
        `called process.exit(${status}).`,
        `A plugin must throw instead. ${REPORT_IT}`,
      );
}

export function overran(stage: string | undefined, grace: number): Failure {
  return ending(
    'time-limit',
    stage,
    `went on for ${grace} s after the time limit, and was stopped.`,
    'Raise --time-limit. A plugin must await context.proceed() in its long loops, and return when told to.',
  );
}

/** The seconds that reading may take past the time limit. Half a design is of no use, so they are few. */
export function readingGrace(): number {
  return Number(process.env.CELLWRIGHT_GRACE) || 3;
}

export function slowReader(reader: string | undefined, limit: number): Failure {
  const message = `The time limit of ${limit} s passed while ${reader ? `"${reader}" was reading the input` : 'the input was being read'}.`;
  const remedy = 'Raise --time-limit, or check that these are the right files.';
  return { problem: { code: 'time-limit', message, remedy, exitCode: 1 } };
}

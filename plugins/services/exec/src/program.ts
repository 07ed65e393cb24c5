import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { CellwrightError } from '@cellwright/kernel';
import { killTree } from './kill.js';

export interface Launch {
  readonly command: readonly string[];
  readonly folder: string;
  /** Removed if Cellwright dies before the program ends. */
  readonly scratch: string;
  readonly input: string;
  readonly variables: Readonly<Record<string, string>>;
  /** Throws after an abort, and resolves to false once time is up. */
  readonly proceed: () => Promise<boolean>;
  readonly onLine: (line: string) => void;
}

export interface Ending {
  /** Null if a signal ended it. */
  readonly status: number | null;
  readonly signal: string | null;
  readonly outOfTime: boolean;
  /** The end of what it wrote to stderr. */
  readonly lastWords: string;
}

/** In milliseconds: between looks at the clock, for saving its best once time is up, and for its last output. */
const TICK = 50;
const GRACE = 2000;
const DRAIN = 500;
/** A stage that the flow cannot do without, such as a legalizer, starts even when time is up, so each gets this long. */
const LEAST_LIFE = 3000;
const KEPT_CHARACTERS = 2000;
const GUARD = fileURLToPath(new URL('../dist/guard.js', import.meta.url));

/** Runs a program to its end. However that comes, nothing that it started is left running. */
export async function launch(settings: Launch): Promise<Ending> {
  const { command, folder, scratch, input, variables, proceed, onLine } = settings;
  const detached = process.platform !== 'win32';
  const child = spawn(command[0], command.slice(1), {
    cwd: folder,
    env: { ...process.env, ...variables },
    detached,
  });
  await once(child, 'spawn').catch((error: unknown) => cannotStart(settings, error));
  const pid = child.pid as number;
  const guard = spawn(process.execPath, [GUARD, String(pid), scratch], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached,
  });
  guard.on('error', () => undefined);

  let lastWords = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    lastWords = (lastWords + text).slice(-KEPT_CHARACTERS);
    process.stderr.write(text);
  });
  createInterface({ input: child.stdout, crlfDelay: Infinity }).on('line', onLine);
  // A program need not read its request.
  child.stdin.on('error', () => undefined).end(input);
  const exited = once(child, 'exit');
  const closed = once(child, 'close');

  let deadline = Infinity;
  try {
    const notBefore = performance.now() + LEAST_LIFE;
    while (child.exitCode === null && child.signalCode === null) {
      if (!(await proceed()) && deadline === Infinity && performance.now() > notBefore) {
        deadline = performance.now() + GRACE;
        killTree(pid, 'SIGTERM');
      }
      if (performance.now() > deadline) killTree(pid, 'SIGKILL');
      await Promise.race([exited, sleep(TICK)]);
    }
  } finally {
    killTree(pid, 'SIGKILL');
    guard.kill('SIGKILL');
    // A process that left the group may hold the pipes open.
    await Promise.race([closed, sleep(DRAIN, undefined, { ref: false })]);
    child.stdout.destroy();
    child.stderr.destroy();
  }
  return { status: child.exitCode, signal: child.signalCode, outOfTime: deadline < Infinity, lastWords };
}

function cannotStart({ command, folder }: Launch, error: unknown): never {
  const { code } = error as NodeJS.ErrnoException;
  const cause = code === 'ENOENT' ? 'there is no such program, or no such folder' : `the system says ${code}`;
  throw new CellwrightError({
    code: 'cannot-start',
    message: `"${command[0]}" cannot be started in "${folder}": ${cause}.`,
    remedy:
      'Give the command as a list of words, the first of them a program on the PATH or an executable file. No shell is used.',
  });
}

import { fork } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { CellwrightError, ExitCode, interrupted } from '@cellwright/kernel';
import type { Job, JobHost, JobOutcome, Problem } from '@cellwright/kernel';
import { OUT_OF_MEMORY } from './messages.js';
import type { Limits, Reply, Request } from './messages.js';

/** A process that holds more MB than this after a job takes no other. */
const RETIREMENT = 400;
/** Milliseconds between looks at the clock. */
const TICK = 100;
const KEPT_CHARACTERS = 1 << 14;
const REPORT_IT = "Report this to the plugin's author.";

/** Its message is the end of "Stage x ...". */
type Ending = Pick<Problem, 'code' | 'message' | 'remedy'>;

function ending(code: string, message: string, remedy: string): Ending {
  return { code, message, remedy };
}

/** One child process, and the watch over its current job. */
export class JobProcess {
  /** Whether it can take another job. */
  fit = true;
  readonly closed: Promise<unknown>;
  private readonly child: ChildProcess;
  private lastWords = '';

  constructor(
    private readonly host: JobHost,
    private readonly limits: Limits,
  ) {
    this.child = fork(new URL('./child.js', import.meta.url), [process.pid, limits.memory].map(String), {
      execArgv: /max.old.space.size/.test(process.env.NODE_OPTIONS ?? '')
        ? []
        : [`--max-old-space-size=${limits.memory}`],
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      // Out of the terminal's process group, so that Ctrl-C is not taken for a crash.
      detached: process.platform !== 'win32',
    });
    this.child.stdout?.setEncoding('utf8').on('data', host.log);
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.lastWords = (this.lastWords + text).slice(-KEPT_CHARACTERS);
    });
    this.closed = new Promise((resolve) => this.child.on('exit', resolve).on('error', resolve));
    void this.closed.then(() => (this.fit = false));
    // A fault between jobs is that of a timer which an earlier one left behind.
    this.child.on('message', ({ type }: Reply) => type === 'threw' && this.kill());
  }

  kill(): void {
    this.fit = false;
    this.child.kill('SIGKILL');
  }

  async run({ task, timeout = Infinity }: Job, crowded: boolean, signal: AbortSignal): Promise<JobOutcome> {
    const { child, limits } = this;
    const started = performance.now();
    let stage: string | undefined;
    // Counted in ticks, so that a machine which slept does not find its jobs hung.
    let silentTicks = 0;
    let release = (): void => undefined;

    const outcome = new Promise<JobOutcome>((resolve, reject) => {
      const end = ({ code, message: what, remedy }: Ending): void => {
        this.kill();
        const message = `${stage === undefined ? 'The run' : `Stage "${stage}"`} ${what}`;
        resolve({ problem: { code, message, remedy, exitCode: ExitCode.NoLegalResult } });
      };
      const onMessage = (reply: Reply): void => {
        silentTicks = 0;
        if (reply.type === 'stage') stage = reply.stage;
        if (reply.type === 'threw') end(ending('plugin-threw', `crashed: ${reply.message}`, REPORT_IT));
        if (reply.type === 'stuck')
          end(ending('plugin-stuck', 'waits for a promise that nothing will settle.', REPORT_IT));
        if (reply.type !== 'done') return;
        if (!limits.reuse || reply.megabytes > Math.min(RETIREMENT, limits.memory / 2)) this.kill();
        resolve(reply.output);
      };
      const onClose = (status: number | null, cause: string | null): void => end(this.death(status, cause));
      const onError = (error: Error): void => {
        if (child.pid !== undefined) return;
        const message = `No process can be started: ${error.message}.`;
        reject(new CellwrightError({ code: 'cannot-start', message, remedy: 'Try fewer --jobs.' }));
      };
      const onAbort = (): void => {
        this.kill();
        reject(interrupted());
      };
      const timer = setInterval(() => {
        if (performance.now() - started > 1000 * timeout) {
          end(
            ending(
              'time-limit',
              `was stopped after ${timeout} s, well past the time limit.`,
              'Raise --time-limit.',
            ),
          );
        } else if (++silentTicks * TICK > 1000 * limits.silence) {
          const remedy =
            'A plugin must await context.proceed() in long loops. If it is only slow, raise local.silence.';
          end(
            ending('plugin-hung', `gave no sign of life for ${limits.silence} s, and was stopped.`, remedy),
          );
        }
      }, TICK);
      child.on('message', onMessage).on('close', onClose).on('error', onError);
      signal.addEventListener('abort', onAbort);
      release = (): void => {
        clearInterval(timer);
        child.off('message', onMessage).off('close', onClose).off('error', onError);
        signal.removeEventListener('abort', onAbort);
      };
      child.send?.({ handler: this.host.handler, setup: this.host.setup, task, crowded } satisfies Request);
    });
    return outcome.finally(release);
  }

  private death(status: number | null, signal: string | null): Ending {
    if (this.lastWords.includes(OUT_OF_MEMORY)) {
      return ending(
        'out-of-memory',
        'ran out of memory.',
        'Raise local.memory, or use another plugin for this stage.',
      );
    }
    if (signal === null)
      return ending(
        'plugin-exited',
        `called process.exit(${status}).`,
        `A plugin must throw instead. ${REPORT_IT}`,
      );
    const remedy = 'If the machine ran out of memory, use fewer --jobs. --retry runs it again.';
    return ending('killed', `was ended by ${signal}.`, remedy);
  }
}

import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { ExitCode, Problem } from '@cellwright/kernel';
import { FailureError, failureOf } from '../failure.js';
import type { RunJob, RunReport } from '../supervisor/messages.js';
import type { Supervision } from '../supervisor/supervise.js';
import { print, printJson, tell } from '../terminal/text.js';
import { defineCommand, inputFiles, untilInterrupted } from './command.js';
import {
  CONFIG,
  FILES,
  FORMAT,
  integerFlag,
  JSON_OUTPUT,
  OUT,
  PDK,
  PDK_ROOT,
  PORT,
  SEED,
  SET,
  textFlag,
  TIME_LIMIT,
} from './flags.js';

export default defineCommand({
  usage: 'run <files..>',
  summary: 'Lay out a design',
  flags: (parser) =>
    parser.positional('files', FILES).options({
      config: CONFIG,
      placement: textFlag('placement', "A placement to start from (default: the input's own)"),
      pdk: PDK,
      'pdk-root': PDK_ROOT,
      out: OUT,
      seed: SEED,
      threads: integerFlag('threads', 'How many threads to use (default: the cores, up to 8)', 1, 256),
      set: SET,
      'time-limit': TIME_LIMIT,
      resume: {
        type: 'boolean',
        describe: 'Go on from the last stage that an earlier run into --out finished',
      },
      watch: { type: 'boolean', describe: 'Show the run in the browser as it goes' },
      port: { ...PORT, implies: 'watch' },
      format: FORMAT,
      json: JSON_OUTPUT,
    }),
  warmUp: async () => (await import('../supervisor/spawn.js')).warmThread(),
  async run(flags) {
    const { config, placement, out, seed, threads, set, timeLimit, resume, format, json, watch, port } =
      flags;
    const files = await inputFiles(flags.files, flags.pdk, flags.pdkRoot);
    const job = { files, config, placement, out, seed, threads, set, timeLimit, resume, format };
    if (watch) return runWatched(job, { json, port });
    const { superviseRun } = await import('../supervisor/supervise.js');
    return conclude(await runWithProgress(job, superviseRun), json);
  },
});

type Job = RunJob & { readonly out: string };

async function conclude(report: RunReport, json = false): Promise<ExitCode> {
  if (json) printJson(report.metrics);
  else print((await import('../terminal/summary.js')).formatRun(report));
  const { failure } = report.metrics;
  if (!failure) return 0;
  tell((await import('@cellwright/kernel')).formatProblem(failure));
  return failure.exitCode || 1;
}

async function concludeStopped(problem: Problem, json = false): Promise<ExitCode> {
  if (json) printJson({ legal: false, error: problem });
  tell((await import('@cellwright/kernel')).formatProblem(problem));
  return problem.exitCode || 1;
}

/** The viewer stays when the run has ended, or was stopped on the page, until Ctrl-C. */
async function runWatched(job: Job, { json, port }: { json?: boolean; port?: number }): Promise<ExitCode> {
  const { Workbench } = await import('../view/workbench.js');
  const { onEvent, onOutput } = new (await import('../terminal/progress.js')).ProgressDisplay();
  const closing = new AbortController();
  const workbench = new Workbench([], { supervision: { signal: closing.signal, onEvent, onOutput } });
  const { url } = await workbench.listen(port);
  tell(`Watch at ${url}`);
  const ending = await runWithProgress(job, (...words) => workbench.watch(...words)).catch(
    async (error: unknown) => {
      if (workbench.wasStopped) return (await failureOf(error)).problem;
      await workbench.farewell();
      throw error;
    },
  );
  return untilInterrupted(async (signal) => {
    const status = 'metrics' in ending ? await conclude(ending, json) : await concludeStopped(ending, json);
    tell(`The viewer is still at ${url} until Ctrl-C.`);
    if (!signal.aborted) await once(signal, 'abort');
    closing.abort();
    return status;
  });
}

async function runWithProgress(
  job: Job,
  perform: (job: Job, supervision: Supervision) => Promise<RunReport>,
): Promise<RunReport> {
  const display = new (await import('../terminal/progress.js')).ProgressDisplay();
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  process.on('SIGINT', abort);
  try {
    const { onEvent, onOutput } = display;
    return await perform(job, { signal: controller.signal, onEvent, onOutput });
  } catch (error) {
    if (!existsSync(join(job.out, 'metrics.json'))) throw error;
    const { problem, stack } = await failureOf(error);
    const remedy = `${problem.remedy} No result was written: the files in ${job.out} are from an earlier run.`;
    throw new FailureError({ problem: { ...problem, remedy }, stack });
  } finally {
    display.clear();
    process.off('SIGINT', abort);
  }
}

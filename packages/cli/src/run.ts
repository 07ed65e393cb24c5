import { resolve } from 'node:path';
import { runFlow, Session } from '@cellwright/kernel';
import type { Input, Outcome, RunListener, RunSettings } from '@cellwright/kernel';
import { resolveConfig } from './config/resolved.js';
import type { ResolvedConfig } from './config/resolved.js';
import { readPlaced } from './given-placement.js';
import { Checkpoints } from './output/checkpoints.js';
import { metricsOf } from './output/metrics.js';
import type { Metrics } from './output/metrics.js';
import { Recorder } from './output/recording.js';
import type { RecordingIndex } from './output/recording.js';
import { filesOfRun, RunFolder } from './output/run-folder.js';
import { pinCode } from './plugins/code.js';
import { openProject, pathIn, requireFiles } from './project.js';
import type { ConfigOptions } from './project.js';

export interface RunOptions extends ConfigOptions {
  readonly files: readonly string[];
  /** The folder for the outputs. Without one nothing is written, and they are in the result's `files`. */
  readonly out?: string;
  /** A file to start from, in place of the input's own placement. */
  readonly placement?: string;
  /** Take the stages that an earlier run into `out` finished from its checkpoints. */
  readonly resume?: boolean;
  readonly signal?: AbortSignal;
  readonly onEvent?: RunListener;
}

/** What the viewer adds to a run. */
export interface ViewedRunOptions extends RunOptions {
  /** An edited layout, in place of what the files hold. They then only choose the format of the output. */
  readonly start?: Input;
  readonly onRecorded?: (index: RecordingIndex) => void;
}

export interface RunResult extends Outcome {
  readonly metrics: Metrics;
  readonly config: ResolvedConfig;
  /** The paths of the files in `out`. */
  readonly written: readonly string[];
}

/** Lays out a design. Bad input and aborts throw a `CellwrightError`; an illegal result has `legal: false`. */
export async function run(options: RunOptions): Promise<RunResult> {
  return (await prepareRun(options)).start();
}

/** Does every check that needs no design, and returns the rest of the work. */
export async function prepareRun(
  options: ViewedRunOptions,
): Promise<{ config: ResolvedConfig; readers: number; start(): Promise<RunResult> }> {
  const began = performance.now();
  requireFiles(options);
  const project = await openProject(options);
  const out = options.out === undefined ? undefined : pathIn(options, options.out);
  if (out !== undefined) pinCode(project.registry.added());
  const config = await resolveConfig(project, resolve(out ?? options.cwd ?? '.'));
  const configFiles = project.merged.layers.flatMap(({ file }) => file ?? []);
  const top = project.merged.layers.findLast(({ config: given }) =>
    Object.entries(given).some(([key, value]) => key !== 'threads' && value !== undefined),
  );
  const folder = out === undefined ? undefined : await RunFolder.open(out, config, configFiles, top?.file);

  const warnings: string[] = [];
  const caveats: string[] = [];
  const onEvent: RunListener = (event) => {
    if (event.type === 'warning') warnings.push(event.message);
    if (event.type === 'warning' && event.caveat && event.stage === 'run') caveats.push(event.message);
    options.onEvent?.(event);
  };
  const start = async (): Promise<RunResult> => {
    for (const warning of project.warnings) onEvent({ ...warning, stage: 'config' });
    const { settings } = project.merged;
    const { placement, signal } = options;
    const input =
      placement === undefined
        ? options.start
        : await readPlaced(
            new Session(project.plan, { ...settings, signal, onEvent }),
            pathIn(options, placement),
          );
    const keeper =
      out === undefined ? undefined : keepStages(out, { ...options, seed: settings.seed, onEvent });
    const outcome = await runFlow(
      project.plan,
      { ...settings, runStep: keeper?.runStep, signal, onEvent },
      input,
    ).catch((error: unknown) => {
      if (keeper?.checkpoints.saved.length === 0) keeper.recorder.abandon();
      throw error;
    });
    // A flow without stages has recorded nothing yet, and one that ends in a best-of may end on an earlier try.
    keeper?.recorder.add(outcome);
    if (outcome.timedOut) {
      const message = `The time limit of ${config.timeLimit} s cut the run short, so the result is worse than it could be.`;
      onEvent({ type: 'warning', stage: 'run', message });
    }
    const files = filesOfRun(outcome.files, config);
    const left = (await folder?.leftBeside(files, outcome.sources)) ?? [];
    if (left.length > 0) {
      const message = `Left in ${options.out} from an earlier run, and no part of this one: ${left.join(', ')}.`;
      onEvent({ type: 'warning', stage: 'run', message });
    }
    const seconds = (performance.now() - began) / 1000 + (keeper?.checkpoints.carriedSeconds ?? 0);
    const metrics = metricsOf(outcome, { seconds, warnings, caveats, files: files.map(({ name }) => name) });
    const written = (await folder?.save(files, metrics, outcome.sources)) ?? [];
    keeper?.recorder.commit(outcome.sources);
    keeper?.checkpoints.prune();
    return { ...outcome, seconds, files, metrics, config, written };
  };
  return { config, readers: options.start ? 0 : project.plan.readers.length, start };
}

/** Saves each stage in `out`: for `--resume`, and for the viewer. */
function keepStages(
  out: string,
  options: ViewedRunOptions & { seed: number; onEvent: RunListener },
): { checkpoints: Checkpoints; recorder: Recorder; runStep: RunSettings['runStep'] } {
  const { seed, resume, onEvent, format, onRecorded } = options;
  const files = options.files.map((file) => pathIn(options, file));
  const recorder = new Recorder(out, { files, format }, onRecorded);
  const checkpoints = new Checkpoints(out, recorder, { seed, resume, onEvent });
  const runStep: RunSettings['runStep'] = async (step, before, session) => {
    if (recorder.isEmpty) recorder.add(before);
    const after = await checkpoints.runStep(step, before, session);
    recorder.add(after);
    return after;
  };
  return { checkpoints, recorder, runStep };
}

import { readFileSync } from 'node:fs';
import { basename, join, relative, resolve } from 'node:path';
import type { RunEvent, Snapshot } from '@cellwright/kernel';
import type { Frame, Layout, Progress, RunSummary } from '@cellwright/viewer/server';
import type { ResolvedConfig } from '../config/resolved.js';
import { failureOf } from '../failure.js';
import type { Metrics } from '../output/metrics.js';
import { Recording } from '../output/recording.js';
import type { RecordingIndex } from '../output/recording.js';
import type { RunJob, RunReport, Sight } from '../supervisor/messages.js';
import { superviseRun } from '../supervisor/supervise.js';
import type { Supervision } from '../supervisor/supervise.js';
import { configParts, identityOf, layoutOf, stageSummary } from './source.js';
import type { Origin, Source } from './source.js';

/** The run in a folder: a finished one, or one that `perform` is doing. */
export class RecordedRun implements Source {
  private readonly recording: Recording;
  private index?: RecordingIndex;
  private progress?: Progress;
  private latest?: Frame;
  private problem?: string;
  private stopped?: boolean;
  private continued?: boolean;
  private identity?: string;
  private readonly stopper = new AbortController();

  constructor(
    readonly folder: string,
    private readonly label = basename(resolve(folder)),
  ) {
    this.recording = new Recording(folder);
  }

  static open(folder: string): RecordedRun {
    const run = RecordedRun.find(folder);
    // Damage is reported now, in the terminal.
    layoutOf(run, run.summary().stages.length - 1);
    return run;
  }

  /** Reads no more than its table of contents. `parent` is the folder in which it continues another run. */
  static find(folder: string, parent?: string): RecordedRun {
    const run = new RecordedRun(folder, parent && relative(parent, folder));
    run.index = run.recording.index();
    run.problem = storedJson<Metrics>(folder, 'metrics.json')?.failure?.message;
    run.continued = parent !== undefined;
    return run;
  }

  summary(): RunSummary {
    const { label, progress, problem, stopped, continued, index } = this;
    const stages = (index?.stages ?? []).map(({ record }, at, all) => {
      if (at === 0 || !record) return stageSummary('input', record);
      // A flow that ends in a best-of goes back to the try that won.
      const isReturn = record.within && all.findIndex((other) => other.record?.name === record.name) < at;
      return isReturn
        ? stageSummary('result', { ...record, within: undefined })
        : stageSummary(record.name, record);
    });
    const design = basename(index?.files.at(-1) ?? '');
    if (index && !progress)
      this.identity ??= identityOf(
        [this.folder],
        index.stages.map(({ key }) => key),
      );
    return { label, design, stages, progress, problem, stopped, continued, identity: this.identity };
  }

  snapshot(stage: number): Snapshot {
    return this.recording.snapshotAt(this.index ?? this.recording.index(), stage);
  }

  storedLayout(stage: number): Layout | undefined {
    const { index } = this;
    return stage + 1 === index?.stages.length ? this.recording.finalLayout(index) : undefined;
  }

  async origin(): Promise<Origin> {
    const cwd = resolve(this.folder);
    const { files, sources, format } = this.index ?? this.recording.index();
    // Without its config the built-in readers still serve.
    const stored = storedJson<ResolvedConfig>(cwd, 'config.json');
    const found = (path: string): string => resolve(cwd, path);
    return {
      files: files.map(found),
      sources: sources.map(found),
      format,
      ...configParts(stored),
      cwd,
    };
  }

  frame(): Frame | undefined {
    return this.latest;
  }

  stop(): void {
    this.stopper.abort();
  }

  /** Does the run, and calls `onChange` whenever there is more to see. */
  async perform(job: RunJob, supervision: Supervision, onChange: () => void): Promise<RunReport> {
    const onEvent = (event: RunEvent): void => {
      supervision.onEvent(event);
      this.follow(event);
      onChange();
    };
    const onSight = (sight: Sight): void => {
      if (sight.type === 'recorded') this.index = sight.index;
      this.latest = sight.type === 'frame' ? { ...sight.placement, wiring: sight.wiring } : undefined;
      this.progress &&= { ...this.progress, frames: this.latest ? this.progress.frames + 1 : 0 };
      onChange();
    };
    const signal = AbortSignal.any([supervision.signal, this.stopper.signal]);
    this.follow({ type: 'stage-start', stage: 'starting' });
    try {
      const report = await superviseRun(job, { ...supervision, signal, onEvent, onSight });
      this.index = this.recording.index();
      this.problem = report.metrics.failure?.message;
      return report;
    } catch (error) {
      const { message, remedy } = (await failureOf(error)).problem;
      this.stopped = signal.aborted;
      this.problem = signal.aborted ? 'The run was stopped.' : `${message} ${remedy}`;
      // A run that ends before its first stage takes its folder away.
      if (this.index?.stages.length === 1 && !this.holdsInput()) this.index = undefined;
      throw error;
    } finally {
      this.progress = this.latest = undefined;
      onChange();
    }
  }

  private holdsInput(): boolean {
    try {
      return this.snapshot(0) !== undefined;
    } catch {
      return false;
    }
  }

  private follow(event: RunEvent): void {
    if (event.type === 'stage-start')
      this.progress = { stage: event.stage, fraction: 0, values: {}, frames: 0 };
    if (event.type === 'progress')
      this.progress &&= {
        ...this.progress,
        fraction: event.fraction,
        values: event.values ?? this.progress.values,
      };
  }
}

function storedJson<Content>(folder: string, name: string): Partial<Content> | undefined {
  try {
    return JSON.parse(readFileSync(join(folder, name), 'utf8'));
  } catch {
    return undefined;
  }
}

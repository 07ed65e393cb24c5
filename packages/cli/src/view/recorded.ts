import { readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { RunEvent, Snapshot } from '@cellwright/kernel';
import type { Frame, Layout, Progress, RunSummary } from '@cellwright/viewer/server';
import { failureOf } from '../failure.js';
import { Recording } from '../output/recording.js';
import type { RecordingIndex } from '../output/recording.js';
import type { RunJob, RunReport, Sight } from '../supervisor/messages.js';
import { superviseRun } from '../supervisor/supervise.js';
import type { Supervision } from '../supervisor/supervise.js';
import { layoutOf, readerConfig, stageSummary } from './source.js';
import type { Origin, Source } from './source.js';

/** The run in a folder: a finished one, or one that `perform` is doing. */
export class RecordedRun implements Source {
  private readonly recording: Recording;
  private index?: RecordingIndex;
  private progress?: Progress;
  private latest?: Frame;
  private problem?: string;
  private readonly stopper = new AbortController();

  constructor(
    readonly folder: string,
    private readonly label = basename(resolve(folder)),
  ) {
    this.recording = new Recording(folder);
  }

  static open(folder: string): RecordedRun {
    const run = new RecordedRun(folder);
    run.index = run.recording.index();
    // Damage is reported now, in the terminal.
    layoutOf(run, run.index.stages.length - 1);
    return run;
  }

  summary(): RunSummary {
    const { label, progress, problem, index } = this;
    const stages = (index?.stages ?? []).map(({ record }, at, all) => {
      if (at === 0 || !record) return stageSummary('input', record);
      // A flow that ends in a best-of goes back to the try that won.
      const isReturn = record.within && all.findIndex((other) => other.record?.name === record.name) < at;
      return isReturn
        ? stageSummary('result', { ...record, within: undefined })
        : stageSummary(record.name, record);
    });
    const design = basename(index?.files.at(-1) ?? '');
    return { label, design, stages, progress, problem };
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
    const stored = await readFile(join(cwd, 'config.json'), 'utf8')
      .then(JSON.parse)
      .catch(() => undefined);
    const found = (path: string): string => resolve(cwd, path);
    return {
      files: files.map(found),
      sources: sources.map(found),
      format,
      config: readerConfig(stored),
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
      this.problem = `${message} ${remedy}`;
      throw error;
    } finally {
      this.progress = this.latest = undefined;
      onChange();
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

import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CellwrightError } from '@cellwright/kernel';
import { serve } from '@cellwright/viewer/server';
import type { Catalog, Frame, Host, Layout, Offer, ViewerServer } from '@cellwright/viewer/server';
import { presetNames, readPreset } from '../config/presets.js';
import type { RunJob, RunReport } from '../supervisor/messages.js';
import type { Supervision } from '../supervisor/supervise.js';
import type { Continuation } from './continuation.js';
import { editedSnapshot } from './edited.js';
import { CONTINUED } from './open.js';
import { RecordedRun } from './recorded.js';
import { editedFiles, freeStem, Saver } from './save.js';
import { layoutOf } from './source.js';
import type { Source } from './source.js';

/** A browser keeps unsaved edits by port, so they outlive the server if the next one has the same. */
const USUAL_PORT = 7420;
/** In milliseconds. */
const FAREWELL = { step: 20, most: 3000 };

export interface WorkbenchOptions {
  /** Where edits and continued runs go, in place of each run's own folder. */
  readonly out?: string;
  /** For the runs that the page starts. */
  readonly supervision: Supervision;
}

/** The runs behind one viewer, and what its page may do with them. */
export class Workbench implements Host {
  /** Whether a page has stopped a run. */
  wasStopped = false;
  private revision = 0;
  private readonly waiting: (() => void)[] = [];
  private readonly presets = presetNames().map((name) => ({ name, summary: readPreset(name).summary }));
  /** The latest revision that a page is known to have. */
  private heard?: number;
  private readonly savers = new Map<Source, Saver>();
  /** Saves take turns, so that two cannot choose the same names. */
  private saving: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly sources: Source[],
    private readonly options: WorkbenchOptions,
  ) {}

  /** Without a port it takes the usual one, or else any that is free. */
  async listen(port?: number): Promise<ViewerServer> {
    try {
      return await serve(this, port ?? USUAL_PORT);
    } catch (cause) {
      if ((cause as NodeJS.ErrnoException).syscall !== 'listen') throw cause;
      if (port === undefined) return this.listen(0);
      const message = `Port ${port} is in use, or is not open to you.`;
      throw new CellwrightError({
        code: 'bad-port',
        message,
        remedy: 'Choose another, or leave out --port.',
      });
    }
  }

  /** Does a run in the sight of the page. */
  watch(job: RunJob & { readonly out: string }, supervision = this.options.supervision): Promise<RunReport> {
    const run = new RecordedRun(job.out);
    this.sources.push(run);
    const report = run.perform(job, supervision, () => this.announce());
    this.announce();
    return report;
  }

  catalog(): Catalog {
    const { revision, presets } = this;
    return { revision, presets, runs: this.sources.map((source) => source.summary()) };
  }

  changed(): Promise<void> {
    this.heard = this.revision;
    return new Promise((wake) => this.waiting.push(wake));
  }

  layout(run: number, stage: number): Layout {
    return layoutOf(this.sources[run], stage);
  }

  frame(run: number): Frame | undefined {
    return this.sources[run].frame?.();
  }

  async save(run: number, edits: unknown): Promise<string[]> {
    const source = this.sources[run];
    const files = await editedFiles(editedSnapshot(source, edits), await source.origin());
    const saver = this.savers.get(source) ?? new Saver(this.options.out ?? source.folder);
    this.savers.set(source, saver);
    const saved = this.saving.then(() => saver.save(files));
    this.saving = saved.catch(() => undefined);
    return saved;
  }

  async offers(run: number, edits: unknown): Promise<Offer[]> {
    return (await this.continuation(run, edits)).offers();
  }

  async continueWith(run: number, edits: unknown, preset: string): Promise<number> {
    const job = await (await this.continuation(run, edits)).job(preset);
    if (this.sources.some((other) => other.summary().progress)) {
      const remedy = 'Wait for it, or stop it.';
      throw new CellwrightError({ code: 'busy', message: 'Another run is still going on.', remedy });
    }
    const folder = resolve(this.options.out ?? this.sources[run].folder);
    const out = join(folder, freeStem(folder, CONTINUED + preset));
    // The page shows how it ends.
    this.watch({ ...job, out }).catch(() => undefined);
    return this.sources.length - 1;
  }

  stop(run: number): void {
    this.wasStopped = true;
    this.sources[run].stop?.();
  }

  /** Waits a little for a page to hear the last news, as when the server is about to end. */
  async farewell(): Promise<void> {
    for (let waited = 0; this.heard !== undefined && this.heard < this.revision; waited += FAREWELL.step) {
      if (waited >= FAREWELL.most) return;
      await sleep(FAREWELL.step);
    }
  }

  private async continuation(run: number, edits: unknown): Promise<Continuation> {
    const source = this.sources[run];
    const { Continuation } = await import('./continuation.js');
    return new Continuation(editedSnapshot(source, edits), source.snapshot(0), await source.origin());
  }

  private announce(): void {
    this.revision++;
    for (const wake of this.waiting.splice(0)) wake();
  }
}

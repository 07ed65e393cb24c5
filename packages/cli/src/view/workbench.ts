import { join, resolve } from 'node:path';
import { CellwrightError } from '@cellwright/kernel';
import { lockCells, WIRES } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import { serve } from '@cellwright/viewer/server';
import type { Catalog, Host, Layout, ViewerServer } from '@cellwright/viewer/server';
import { presetNames, readPreset } from '../config/presets.js';
import { writeFiles } from '../output/folder.js';
import type { RunJob, RunReport } from '../supervisor/messages.js';
import type { Supervision } from '../supervisor/supervise.js';
import { editedSnapshot } from './edited.js';
import { RecordedRun } from './recorded.js';
import { editedFiles, freeStem, savedName } from './save.js';
import { layoutOf } from './source.js';
import type { Source } from './source.js';

/** A browser keeps unsaved edits by port, so they outlive the server if the next one has the same. */
const USUAL_PORT = 7420;

export interface WorkbenchOptions {
  /** Where edits and continued runs go, in place of each run's own folder. */
  readonly out?: string;
  /** For the runs that the page starts. */
  readonly supervision: Supervision;
}

/** The runs behind one viewer, and what its page may do with them. */
export class Workbench implements Host {
  private revision = 0;
  private readonly waiting: (() => void)[] = [];
  private readonly presets = presetNames().map((name) => ({ name, summary: readPreset(name).summary }));
  /** Saving again replaces what this viewer saved, and never a file that was there before. */
  private readonly saved = new Map<Source, { stem: string; names: string[] }>();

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
    return new Promise((wake) => this.waiting.push(wake));
  }

  layout(run: number, stage: number): Layout {
    return layoutOf(this.sources[run], stage);
  }

  frame(run: number): Placement | undefined {
    return this.sources[run].frame?.();
  }

  async save(run: number, edits: unknown): Promise<string[]> {
    const source = this.sources[run];
    const origin = await source.origin();
    const files = await editedFiles(editedSnapshot(source, edits), origin);
    const folder = this.options.out ?? source.folder;
    const earlier = this.saved.get(source);
    const stem = earlier?.stem ?? freeStem(folder, 'edited');
    const named = files.map(({ name, content }) => ({ name: savedName(stem, name), content }));
    const names = named.map(({ name }) => name);
    this.saved.set(source, { stem, names });
    return writeFiles(
      folder,
      named,
      earlier?.names.filter((name) => !names.includes(name)),
    );
  }

  async continueWith(run: number, edits: unknown, preset: string): Promise<number> {
    const source = this.sources[run];
    const { files, format, sources, config, cwd } = await source.origin();
    if (this.sources.some((other) => other.summary().progress)) {
      const remedy = 'Wait for it, or stop it.';
      throw new CellwrightError({ code: 'busy', message: 'Another run is still going on.', remedy });
    }
    const { snapshot, locks, routed } = editedSnapshot(source, edits);
    const artifacts = Object.entries(snapshot.state.artifacts).filter(([name]) => routed || name !== WIRES);
    const state = { ...snapshot.state, artifacts: Object.fromEntries(artifacts) };
    const start = { ...snapshot, design: lockCells(snapshot.design, locks), state, sources };
    const folder = resolve(this.options.out ?? source.folder);
    const out = join(folder, freeStem(folder, `continued-${preset}`));
    // The page shows how it ends.
    this.watch({ files, format, cwd, config: { ...config, extends: preset }, start, out }).catch(
      () => undefined,
    );
    return this.sources.length - 1;
  }

  stop(run: number): void {
    this.sources[run].stop?.();
  }

  private announce(): void {
    this.revision++;
    for (const wake of this.waiting.splice(0)) wake();
  }
}

import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { keyOf, Store } from '@cellwright/experiment/runs';
import { CellwrightError } from '@cellwright/kernel';
import type { Snapshot, StageRecord, State } from '@cellwright/kernel';
import { ROUTES } from '@cellwright/model';
import type { Design, Figure } from '@cellwright/model';
import { difference, encode, NotPlainError, patched } from '@cellwright/model/plain';
import type { Patch } from '@cellwright/model/plain';
import type { Layout } from '@cellwright/viewer/server';
import { drawnLayout } from '../view/layout.js';

export const RECORDING_FOLDER = '.view';
const RECORDING_VERSION = 1;
const LAYOUT_VERSION = 1;
const INDEX_KEY = keyOf('index');

/** The table of contents of a recording. Paths are as seen from the run's folder. */
export interface RecordingIndex {
  readonly version: number;
  /** The input files, whose names choose the readers that write an edited layout back. */
  readonly files: readonly string[];
  readonly format?: string;
  /** Every file that was read. None may be overwritten. */
  readonly sources: readonly string[];
  /** The input, then each stage that left something to see. */
  readonly stages: readonly { readonly key: string; readonly record?: StageRecord }[];
  /**
   * Of a routed run: the key of its last stage as the page draws it, in `LAYOUT_VERSION`. That is a tenth of what
   * the stages hold, so the run opens without reading them. They can always stand in for it.
   */
  readonly final?: { readonly version: number; readonly key: string };
}

/** What a stage changed. The input's entry is a whole design and state instead. */
interface Change {
  readonly design?: Patch;
  readonly state?: Patch;
  readonly figures: readonly Figure[];
  /** How many of the earlier figures stay, if not all. */
  readonly sharedFigures?: number;
}

/** Keeps a run for `cellwright view`. Each stage goes to disk as it ends, so none is held in memory. */
export class Recorder {
  private readonly store: Store;
  private readonly outIsNew: boolean;
  private stages: RecordingIndex['stages'][number][] = [];
  private sources: readonly string[] = [];
  private input?: Design;
  private last?: Snapshot;
  /** The hash of the input, if all of it could be stored. */
  inputKey?: string;

  constructor(
    private readonly out: string,
    private readonly origin: Pick<RecordingIndex, 'files' | 'format'>,
    private readonly onGrowth?: (index: RecordingIndex) => void,
  ) {
    this.outIsNew = !existsSync(out);
    this.store = new Store(join(out, RECORDING_FOLDER));
  }

  get isEmpty(): boolean {
    return this.stages.length === 0;
  }

  /** Takes the input first. A snapshot that shows nothing new is passed over. */
  add(snapshot: Snapshot): void {
    const { last } = this;
    this.input ??= snapshot.design;
    this.noteLosers(snapshot.history);
    if (last && looksAlike(last, snapshot)) return;
    let stored = snapshot;
    let key = this.save(stored);
    if (!last) this.inputKey = key;
    key ??= this.save((stored = withoutLiveObjects(snapshot)));
    if (key === undefined) return;
    this.last = stored;
    this.stages.push({ key, record: snapshot.history.findLast(({ discarded }) => !discarded) });
    this.onGrowth?.(this.index());
  }

  /** Replaces the earlier run's recording. */
  commit(sources: readonly string[]): void {
    this.sources = sources;
    const final = this.saveFinal();
    const own = new Set([
      this.store.save({ ...this.index(), final }, INDEX_KEY),
      final?.key,
      ...this.stages.map(({ key }) => key),
    ]);
    this.store.sweep((key) => own.has(key));
  }

  /** For a run that stopped before any stage was done: it leaves no folder where there was none. */
  abandon(): void {
    if (!this.outIsNew) return;
    rmSync(join(this.out, RECORDING_FOLDER), { recursive: true, force: true });
    if (existsSync(this.out) && readdirSync(this.out).length === 0) rmdirSync(this.out);
  }

  /** Which tries of a best-of have lost is known only after them all. */
  private noteLosers(history: readonly StageRecord[]): void {
    const lost = new Set(history.filter(({ discarded }) => discarded).map(({ name }) => name));
    this.stages = this.stages.map(({ key, record }) =>
      record && lost.has(record.name) ? { key, record: { ...record, discarded: true } } : { key, record },
    );
  }

  private saveFinal(): RecordingIndex['final'] {
    const { last, input } = this;
    if (!last || !input || !ROUTES.of(last.state)) return undefined;
    const key = unlessLive(() => this.store.save(drawnLayout(last, input)));
    return key === undefined ? undefined : { version: LAYOUT_VERSION, key };
  }

  private index(): RecordingIndex {
    const fromOut = (path: string): string => relative(this.out, path);
    return {
      version: RECORDING_VERSION,
      files: this.origin.files.map(fromOut),
      format: this.origin.format,
      sources: this.sources.map(fromOut),
      stages: [...this.stages],
    };
  }

  private save({ design, state, figures }: Snapshot): string | undefined {
    const { last } = this;
    // The tries of a best-of do not build on each other.
    const shared = last?.figures.filter((figure, index) => figure === figures[index]).length ?? 0;
    const change: Change | undefined = last && {
      design: difference(last.design, design),
      state: difference(last.state, state),
      figures: figures.slice(shared),
      ...(shared < last.figures.length && { sharedFigures: shared }),
    };
    return unlessLive(() => this.store.save(change ?? [design, state]));
  }
}

function looksAlike(before: Snapshot, after: Snapshot): boolean {
  return (
    before.design === after.design &&
    before.state.placement === after.state.placement &&
    before.figures.length === after.figures.length &&
    Object.entries(after.state.artifacts).every(([name, value]) => before.state.artifacts[name] === value)
  );
}

/** Leaves out the artifacts that hold functions or instances of classes. */
function withoutLiveObjects(snapshot: Snapshot): Snapshot {
  const plain = Object.entries(snapshot.state.artifacts).filter((entry) => unlessLive(() => encode(entry)));
  return { ...snapshot, state: { ...snapshot.state, artifacts: Object.fromEntries(plain) } };
}

function unlessLive<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof NotPlainError) return undefined;
    throw error;
  }
}

/** Reads the recording in a run's folder. */
export class Recording {
  private readonly store: Store;
  /** By stage. They share all that the stages left alone. */
  private readonly snapshots: Snapshot[] = [];
  private final?: Layout;

  constructor(private readonly out: string) {
    this.store = new Store(join(out, RECORDING_FOLDER));
  }

  index(): RecordingIndex {
    const index = this.store.load<RecordingIndex>(INDEX_KEY);
    if (index && index.version > RECORDING_VERSION) {
      throw this.refusal('This run was recorded by a later release.', 'Upgrade cellwright.');
    }
    if (!index?.stages.length) throw this.damaged();
    return index;
  }

  finalLayout({ final }: RecordingIndex): Layout | undefined {
    return final?.version === LAYOUT_VERSION
      ? (this.final ??= this.store.load<Layout>(final.key))
      : undefined;
  }

  snapshotAt(index: RecordingIndex, stage: number): Snapshot {
    while (this.snapshots.length <= stage) {
      const entry = this.store.load<Change | [Design, State]>(index.stages[this.snapshots.length].key);
      if (!entry) throw this.damaged();
      const before = this.snapshots[this.snapshots.length - 1];
      this.snapshots.push(
        Array.isArray(entry)
          ? { design: entry[0], state: entry[1], history: [], figures: [], files: [] }
          : {
              ...before,
              design: patched(before.design, entry.design),
              state: patched(before.state, entry.state),
              figures: [...before.figures.slice(0, entry.sharedFigures), ...entry.figures],
            },
      );
    }
    return this.snapshots[stage];
  }

  private damaged(): CellwrightError {
    return this.refusal(
      "The run's recording is missing or damaged.",
      "Run it again, or give the design's files with --placement.",
    );
  }

  private refusal(message: string, remedy: string): CellwrightError {
    const file = join(this.out, RECORDING_FOLDER);
    return new CellwrightError({ code: 'bad-recording', file, message, remedy });
  }
}

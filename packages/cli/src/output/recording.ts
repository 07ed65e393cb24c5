import { existsSync, readdirSync, rmdirSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { keyOf, Store } from '@cellwright/experiment/runs';
import { CellwrightError } from '@cellwright/kernel';
import type { Snapshot, StageRecord, State } from '@cellwright/kernel';
import type { Design, Figure } from '@cellwright/model';
import { difference, encode, NotPlainError, patched } from '@cellwright/model/plain';
import type { Patch } from '@cellwright/model/plain';

export const RECORDING_FOLDER = '.view';
const RECORDING_VERSION = 1;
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
  private readonly stages: RecordingIndex['stages'][number][] = [];
  private sources: readonly string[] = [];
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
    const own = new Set([this.store.save(this.index(), INDEX_KEY), ...this.stages.map(({ key }) => key)]);
    this.store.sweep((key) => own.has(key));
  }

  /** For a run that stopped before any stage was done: it leaves no folder where there was none. */
  abandon(): void {
    if (!this.outIsNew) return;
    rmSync(join(this.out, RECORDING_FOLDER), { recursive: true, force: true });
    if (existsSync(this.out) && readdirSync(this.out).length === 0) rmdirSync(this.out);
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

import type { RunListener, Session, Snapshot, StageRecord, State, Step } from '@cellwright/kernel';
import { difference, NotPlainError, patched } from '@cellwright/model/plain';
import type { Patch } from '@cellwright/model/plain';
import { stageKey, stepIdentity } from './keys.js';
import type { CodeOf } from './keys.js';
import type { Store } from './store.js';

/** What one stage added to its input. */
interface Checkpoint extends Pick<Snapshot, 'figures' | 'files' | 'failure'> {
  readonly design?: Patch;
  readonly state?: Patch;
  readonly record: StageRecord;
  /** Whether other runs may have shared the cores while its time was measured. */
  readonly crowded: boolean;
}

export interface CacheSettings {
  /** The key of the flow's input. */
  readonly inputKey: (input: Snapshot) => string;
  readonly seed: number;
  readonly codeOf: CodeOf;
  /** `never` only saves. `within-limit` counts a stored stage's time against the run's time limit. */
  readonly reuse: 'never' | 'always' | 'within-limit';
  readonly crowded?: boolean;
  readonly onEvent?: RunListener;
}

/** The stages of one run, taken from the store where it has them and saved there where it has not. */
export class StageCache {
  /** The keys of the stages that were saved, and the stages that were taken from the store. */
  readonly saved: string[] = [];
  readonly reused: { key: string; record: StageRecord; crowded: boolean }[] = [];
  /** By the state that a stage left: the tries of a best-of all start from one, and only one of them goes on. */
  private readonly keys = new WeakMap<State, string>();
  /** Set once a result has no key, since all later ones are then made from an unknown input. */
  private lost = false;

  constructor(
    private readonly store: Store,
    private readonly settings: CacheSettings,
  ) {}

  /** For the kernel's `runStep` setting. */
  readonly runStep = async (step: Step, before: Snapshot, session: Session): Promise<Snapshot> => {
    const { clock, plan } = session;
    const { inputKey, codeOf, seed } = this.settings;
    clock.throwIfAborted();
    this.lost ||= clock.hurried;
    const key = this.ifPlain(step, () => {
      if (!this.keys.has(before.state)) this.keys.set(before.state, inputKey(before));
      return stageKey(this.keys.get(before.state) as string, stepIdentity(step, plan, codeOf), seed);
    });
    const after = await this.reuseOrRun(key, step, before, session);
    if (key !== undefined) this.keys.set(after.state, key);
    return after;
  };

  private async reuseOrRun(
    key: string | undefined,
    step: Step,
    before: Snapshot,
    session: Session,
  ): Promise<Snapshot> {
    const { clock } = session;
    const { reuse } = this.settings;
    // A writer sees the times of the stages before it, which no key covers.
    if (key === undefined || step.plugin.kind === 'writer') return session.runStep(step, before);

    const stored = reuse === 'never' ? undefined : this.store.load<Checkpoint>(key);
    if (stored && (reuse === 'always' || clock.charge(stored.record.seconds))) {
      return this.restore(key, stored, before, step);
    }
    const after = await session.runStep(step, before);
    this.lost ||= clock.hurried;
    this.ifPlain(step, () => this.saved.push(this.store.save(this.checkpoint(before, after), key)));
    return after;
  }

  private ifPlain<T>({ name }: Step, work: () => T): T | undefined {
    try {
      return this.lost ? undefined : work();
    } catch (error) {
      if (!(error instanceof NotPlainError)) throw error;
      this.lost = true;
      const message = `No checkpoints are kept from here on, as ${error.message} cannot be stored.`;
      this.settings.onEvent?.({ type: 'note', stage: name, message });
      return undefined;
    }
  }

  private checkpoint(before: Snapshot, after: Snapshot): Checkpoint {
    return {
      design: difference(before.design, after.design),
      state: difference(before.state, after.state),
      record: after.history[after.history.length - 1],
      figures: after.figures.slice(before.figures.length),
      files: after.files.slice(before.files.length),
      failure: after.failure,
      crowded: this.settings.crowded ?? false,
    };
  }

  private restore(key: string, stored: Checkpoint, before: Snapshot, { within }: Step): Snapshot {
    const { crowded } = stored;
    // Another flow may have made it, in another loop.
    const record = (within ?? stored.record.within) ? { ...stored.record, within } : stored.record;
    const [stage, tell] = [record.name, this.settings.onEvent];
    this.reused.push({ key, record, crowded });
    tell?.({ type: 'stage-start', stage });
    tell?.({ type: 'note', stage, message: 'taken from its checkpoint' });
    for (const message of record.warnings)
      tell?.({ type: 'warning', stage, message, ...(record.caveats?.includes(message) && { caveat: true }) });
    tell?.({ type: 'stage-end', stage, record });
    return {
      design: patched(before.design, stored.design),
      state: { ...patched(before.state, stored.state) },
      history: [...before.history, record],
      figures: [...before.figures, ...stored.figures],
      files: [...before.files, ...stored.files],
      failure: stored.failure,
    };
  }
}

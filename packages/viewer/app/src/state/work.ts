import { computed, signal } from '@preact/signals';
import type { Edits } from '../../../src/layout/edits.js';
import type { Layout, RunSummary } from '../../../src/layout/protocol.js';
import { api } from '../api.js';
import { draftKey, firstDraftKey, formatDraft, mayBeApplied, parseDraft, storeDraft } from '../edit/draft.js';
import type { Draft } from '../edit/draft.js';
import { Editor } from '../edit/editor.js';
import type { Step } from '../edit/editor.js';
import { announce, complain, notice, propose } from './notices.js';

/** The editing of one run's final layout. The browser keeps it, and all tabs that show the layout share it. */
export class Work {
  /** By their drafts' keys. Two on one draft would overwrite each other. */
  private static readonly open = new Map<string, WeakRef<Work>>();

  readonly editor: Editor;
  /** Grows with every change, a drag's included. */
  readonly revision = signal(0);
  /** Grows when the history is replaced, after which a selected wire may be another. */
  readonly restorations = signal(0);
  /** The last step that was in effect at the last save. */
  private readonly savedAt = signal<Step | undefined>(undefined);
  private savedPaths?: string;
  /** The draft as it was last read or written. */
  private stored: string | null = null;
  private fitsBrowser = true;

  readonly history = computed(() => (this.revision.value, this.editor.history));
  readonly unsaved = computed(() => this.lastStep() !== this.savedAt.value);

  private constructor(
    readonly run: number,
    private readonly key: string,
    layout: Layout,
  ) {
    this.editor = new Editor(layout, (lasting) => {
      this.revision.value = this.revision.peek() + 1;
      if (lasting) this.keep();
    });
  }

  static on(run: number, { label, identity }: RunSummary, layout: Layout): Work {
    const key = draftKey(identity ?? firstDraftKey(layout, label));
    const known = Work.open.get(key)?.deref();
    if (known) return known;
    const work = new Work(run, key, layout);
    Work.open.set(key, new WeakRef(work));
    work.catchUp();
    if (work.stored === null) work.migrate(firstDraftKey(layout, label));
    if (work.unsaved.value) announce('Your unsaved edits are back.');
    return work;
  }

  /** Follows the other tabs' edits, and warns before a page closes whose edits are kept nowhere. */
  static start(): void {
    const all = (): Work[] => [...Work.open.values()].flatMap((work) => work.deref() ?? []);
    // A tab that was asleep has missed the news, so it also looks before each edit.
    for (const type of ['storage', 'focus', 'pointerdown', 'keydown'])
      addEventListener(type, () => all().forEach((work) => work.catchUp()), { capture: true });
    addEventListener('beforeunload', (event) => {
      if (all().some((work) => !work.fitsBrowser && work.unsaved.value)) event.preventDefault();
    });
  }

  /** Without what is only being tried. */
  edits(): Edits {
    this.editor.attempt();
    return this.editor.edits();
  }

  async save(): Promise<void> {
    const step = this.lastStep();
    const paths = (await api.save(this.run, this.edits())).join(', ');
    this.savedAt.value = step;
    this.keep();
    announce(paths === this.savedPaths ? `Nothing has changed since ${paths}` : `Saved ${paths}`);
    this.savedPaths = paths;
  }

  private lastStep(): Step | undefined {
    const { steps, done } = this.history.value;
    return steps[done - 1];
  }

  private catchUp(): void {
    const text = localStorage.getItem(this.key);
    const draft = text === this.stored ? undefined : parseDraft(text);
    if (!draft) return;
    this.stored = text;
    this.restore(draft);
  }

  /** A draft of version 1 goes to the first layout that matches it, or is offered where it could do harm. */
  private migrate(oldKey: string): void {
    const draft = parseDraft(localStorage.getItem(oldKey));
    if (!draft) return;
    const adopt = (): void => {
      this.restore(draft);
      if (this.fitsBrowser) localStorage.removeItem(oldKey);
    };
    if (!mayBeApplied(draft)) return adopt();
    const offer = propose('An earlier release kept saved edits of this layout, or of one much like it.', {
      label: 'Apply them',
      run: adopt,
    });
    this.revision.subscribe(
      (revision) => revision > 0 && notice.peek() === offer && (notice.value = undefined),
    );
  }

  private restore(draft: Draft): void {
    this.restorations.value++;
    this.savedAt.value = draft.saved < 0 ? { label: 'lost' } : draft.steps[draft.saved - 1];
    this.editor.restore(draft);
  }

  private keep(): void {
    const { history } = this.editor;
    const step = this.savedAt.peek();
    const text = formatDraft({ ...history, saved: step ? history.steps.indexOf(step) + 1 || -1 : 0 });
    if (text === this.stored || history.steps.length === 0) return;
    this.fitsBrowser = storeDraft(this.key, text);
    if (this.fitsBrowser) this.stored = text;
    else complain('The browser has no room to keep these edits over a reload. Save them.');
  }
}

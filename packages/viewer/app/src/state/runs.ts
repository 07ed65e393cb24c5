import { signal } from '@preact/signals';
import { patched } from '@cellwright/model/plain';
import type { Catalog, Layout, RunSummary } from '../../../src/layout/protocol.js';
import { api } from '../api.js';
import { complain } from './notices.js';
import { Work } from './work.js';

const RETRY_MILLISECONDS = 2000;
/** A comparison may have hundreds. Edits of the others are in their drafts. */
const RUNS_KEPT = 4;

export const catalog = signal<Catalog | undefined>(undefined);
/** Whether the server has stopped answering, so that the catalog may be out of date. */
export const lost = signal(false);

/** Keeps `catalog` up to date for as long as the page is open. */
export async function followCatalog(): Promise<never> {
  for (;;) {
    try {
      const next = await api.catalog(catalog.peek()?.revision);
      if (next.revision !== catalog.peek()?.revision) catalog.value = next;
      lost.value = false;
    } catch (error) {
      if (!lost.peek()) complain(error);
      lost.value = true;
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
}

/** The stages of one run that have been fetched. They share all that they have in common. */
export class Run {
  private static readonly kept = new Map<number, Run>();
  private readonly layouts = new Map<number, Layout>();
  private work?: Work;

  private constructor(private readonly index: number) {}

  static at(index: number): Run {
    const { kept } = Run;
    const run = kept.get(index) ?? new Run(index);
    kept.delete(index);
    kept.set(index, run);
    if (kept.size > RUNS_KEPT) kept.delete([...kept.keys()][0]);
    return run;
  }

  async layout(stage: number): Promise<Layout> {
    const { layouts } = this;
    const [nearest, known] =
      [...layouts].sort(([a], [b]) => Math.abs(a - stage) - Math.abs(b - stage))[0] ?? [];
    if (nearest === stage) return known;
    const layout = patched(known, await api.layout(this.index, stage, nearest));
    layouts.set(stage, layouts.get(stage) ?? layout);
    return layouts.get(stage) ?? layout;
  }

  workOn(layout: Layout, summary: RunSummary): Work {
    return (this.work ??= Work.on(this.index, summary, layout));
  }
}

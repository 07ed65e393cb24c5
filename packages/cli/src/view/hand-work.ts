import type { Snapshot } from '@cellwright/kernel';
import { cellsWhere, defineArtifact } from '@cellwright/model';
import type { Layout, Mark } from '@cellwright/viewer/server';

/** Locks, and what was drawn: the edits that a design's own format cannot hold. */
export interface HandWork {
  /** The names of the locked cells, which outlive a renumbering. */
  readonly locks: readonly string[];
  readonly marks: readonly Mark[];
}

export const HAND_WORK = defineArtifact<HandWork>({ name: 'hand-work' });

export type Shown = Pick<Snapshot, 'design' | 'state'>;

/** Its part of a layout; nothing if the snapshot has none. */
export function handWorkOf({ design, state }: Shown): Partial<Pick<Layout, 'locks' | 'drawn'>> {
  const work = HAND_WORK.of(state);
  if (!work) return {};
  const locked = new Set(work.locks);
  return {
    locks: [...cellsWhere(design, (cell) => locked.has(design.cells.names[cell]))],
    drawn: work.marks,
  };
}

import type { Layout } from '../../../src/layout/protocol.js';
import type { History } from './editor.js';

const PREFIX = 'cellwright draft';
const VERSION = 2;

/** The history of one layout's edits, as the browser keeps it. */
export interface Draft extends History {
  /** How many steps were in effect at the last save; -1 if that state can no longer be reached. */
  readonly saved: number;
}

export function draftKey(identity: string): string {
  return `${PREFIX} ${VERSION} ${identity}`;
}

/** The key of version 1, which a copy of the layout has too, and so may a layout whose wires were edited. */
export function firstDraftKey({ design, placement, wires, masks, locks }: Layout, label: string): string {
  let hash = 1;
  for (const { buffer, byteOffset, length } of [placement.x, placement.y, design.cells.width]) {
    const words = new Int32Array(buffer, byteOffset, 2 * length);
    for (let at = 0; at < words.length; at++) hash = Math.imul(hash ^ words[at] ^ (hash >>> 15), 0x01000193);
  }
  const counts = [
    design.pins.count,
    locks.length,
    wires?.segments.length,
    masks?.symbols.at(-1)?.shapes.length,
  ];
  return [PREFIX, 1, design.name, ...counts, hash >>> 0, label].join(' ');
}

/** Whether a layout with the draft's key of version 1 may be the file that the draft was saved in. */
export function mayBeApplied({ steps, saved }: Draft): boolean {
  return saved !== 0 && steps.some(({ added, removed }) => added?.length || removed?.length);
}

export function parseDraft(text: string | null): Draft | undefined {
  try {
    const draft = JSON.parse(text ?? 'null') as Draft | null;
    return Array.isArray(draft?.steps) ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function formatDraft({ steps, done, saved }: Draft): string {
  return JSON.stringify({ version: VERSION, steps, done, saved });
}

/** Says whether the browser had room for it. Drafts that are all in saved files make way, and no others. */
export function storeDraft(key: string, text: string): boolean {
  if (tryToStore(key, text)) return true;
  for (const other of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) {
    const draft = parseDraft(localStorage.getItem(other));
    // An older draft of this layout must not come back in place of one that did not fit.
    if (other === key || draft?.saved === draft?.done) localStorage.removeItem(other);
  }
  return tryToStore(key, text);
}

function tryToStore(key: string, text: string): boolean {
  try {
    localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

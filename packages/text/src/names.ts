import { Column } from '@cellwright/model';
import type { Tokenizer } from './tokenizer.js';

/** Numbers names in the order in which they come, and finds a token among them without making a string. */
export class NameTable {
  private readonly pool = new Column(Uint8Array);
  /** Name n is in the pool from `starts[n]` up to `starts[n + 1]`. */
  private readonly starts = new Column(Int32Array);
  /**
   * Open addressing, at most half full. A slot is two words: an index or -1, and then the name's hash, which
   * saves a look into the pool for every name but the right one.
   */
  private slots = new Int32Array(128).fill(-1);
  /** Of the name that `slotOf` was last asked for. */
  private hash = 0;

  /** `names` get their positions as indices; of two that are the same, the last is found. */
  constructor(names: Iterable<string> = []) {
    this.starts.push(0);
    for (const name of names) {
      const bytes = Buffer.from(name);
      this.append(bytes, 0, bytes.length, this.slotOf(bytes, 0, bytes.length));
    }
  }

  get size(): number {
    return this.starts.length - 1;
  }

  /** The index of the token that the scanner rests on, as it is written, or -1. */
  find({ source, start, end }: Tokenizer): number {
    return this.slots[this.slotOf(source.bytes, start, end)];
  }

  /** Adds the token that the scanner rests on. Returns false, and adds nothing, if it is known. */
  add({ source, start, end }: Tokenizer): boolean {
    const slot = this.slotOf(source.bytes, start, end);
    if (this.slots[slot] >= 0) return false;
    this.append(source.bytes, start, end, slot);
    return true;
  }

  private append(bytes: Uint8Array, start: number, end: number, slot: number): void {
    this.slots[slot] = this.size;
    this.slots[slot + 1] = this.hash;
    const { pool } = this;
    pool.reserve(end - start);
    const { values } = pool;
    const shift = pool.length - start;
    for (let at = start; at < end; at++) values[at + shift] = bytes[at];
    pool.length += end - start;
    this.starts.push(this.pool.length);
    if (4 * this.size >= this.slots.length) this.grow();
  }

  private grow(): void {
    const old = this.slots;
    const slots = new Int32Array(4 * old.length).fill(-1);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] < 0) continue;
      let slot = firstSlot(old[from + 1], mask);
      while (slots[slot] >= 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }

  /** The slot that holds this name, or the empty one where it belongs. The hash is FNV-1a. */
  private slotOf(bytes: Uint8Array, start: number, end: number): number {
    const { slots } = this;
    const pool = this.pool.values;
    const starts = this.starts.values;
    let hash = 0x811c9dc5 | 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    this.hash = hash;
    const mask = slots.length - 2;
    for (let slot = firstSlot(hash, mask); ; slot = (slot + 2) & mask) {
      const index = slots[slot];
      if (index < 0) return slot;
      if (slots[slot + 1] !== hash || starts[index + 1] - starts[index] !== end - start) continue;
      const shift = starts[index] - start;
      let at = start;
      while (at < end && pool[at + shift] === bytes[at]) at++;
      if (at === end) return slot;
    }
  }
}

function firstSlot(hash: number, mask: number): number {
  return ((hash ^ (hash >>> 15)) << 1) & mask;
}

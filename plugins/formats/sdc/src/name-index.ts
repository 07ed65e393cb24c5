import { groupByKey } from '@cellwright/model';
import type { Groups } from '@cellwright/model';

/** Short runs find names from the few letters between two stars; long ones tell `r12/` from `r123/`. */
const RUN_LENGTHS = [3, 6];
/** A few searches are quicker without an index. */
const SCANS = 8;

/** FNV-1a. */
function hashOf(text: string, start: number, length: number): number {
  let hash = 0x811c9dc5;
  for (let at = start; at < start + length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

/** Narrows the search for a pattern to the names that have its rarest run of plain characters, in either case. */
export class NameIndex {
  private searches = 0;
  private runs?: { readonly buckets: Groups; readonly owners: Int32Array };

  constructor(private readonly names: readonly string[]) {}

  /** In rising order, the names that may match a pattern that starts and ends with them or at a slash in them. */
  candidates(pattern: string): Iterable<number> {
    if (++this.searches <= SCANS) return this.names.keys();
    const { buckets, owners } = (this.runs ??= this.build());
    const { start, items } = buckets;
    let fewest: Int32Array | undefined;
    for (const plain of `/${pattern}/`.toLowerCase().split(/[*?]/)) {
      for (const length of RUN_LENGTHS) {
        for (let at = 0; at + length <= plain.length; at++) {
          const bucket = hashOf(plain, at, length) % (start.length - 1);
          if (start[bucket + 1] - start[bucket] < (fewest?.length ?? Infinity))
            fewest = items.subarray(start[bucket], start[bucket + 1]);
        }
      }
    }
    return fewest ? new Set(fewest.map((run) => owners[run])) : this.names.keys();
  }

  private build(): { buckets: Groups; owners: Int32Array } {
    const texts = this.names.map((name) => `/${name}/`.toLowerCase());
    const room = RUN_LENGTHS.length * texts.reduce((sum, { length }) => sum + length, 0);
    const size = 1 + (room >> 2);
    const keys = new Int32Array(room);
    const owners = new Int32Array(room);
    let count = 0;
    texts.forEach((text, owner) => {
      for (const length of RUN_LENGTHS) {
        for (let at = 0; at + length <= text.length; at++) {
          keys[count] = hashOf(text, at, length) % size;
          owners[count++] = owner;
        }
      }
    });
    return { buckets: groupByKey(keys.subarray(0, count), size), owners };
  }
}

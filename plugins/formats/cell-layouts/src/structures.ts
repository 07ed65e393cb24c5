import type { CellLayout } from '@cellwright/model';
import { GdsiiRecords } from '@cellwright/text';

/** The kinds of record that give a stream its shape. All others are copied unread. */
const Kind = {
  Units: 3,
  EndLibrary: 4,
  BeginStructure: 5,
  StructureName: 6,
  EndStructure: 7,
  ReferenceName: 18,
};

export function readStructures(file: string, bytes: Buffer): CellLayout[] {
  const stream = new GdsiiRecords(file, bytes);
  const structures: CellLayout[] = [];
  let scale: number | undefined;
  let open: { start: number; name?: string; references: Set<string> } | undefined;
  for (;;) {
    const kind = stream.next();
    if (kind === Kind.Units) {
      scale = Math.round(1e-6 / stream.real(1));
      if (!(scale >= 1 && scale <= 1e6)) throw stream.refusal('the units are impossible');
    } else if (kind === Kind.BeginStructure || kind === Kind.EndLibrary) {
      if (open) throw stream.refusal('a structure has not ended');
      if (kind === Kind.EndLibrary) break;
      open = { start: stream.start, references: new Set() };
    } else if (kind === Kind.StructureName && open) open.name = stream.text();
    else if (kind === Kind.ReferenceName) open?.references.add(stream.text());
    else if (kind === Kind.EndStructure) {
      if (!open?.name || !scale) throw stream.refusal('a structure has no beginning, no name or no units');
      const records = new Uint8Array(bytes.subarray(open.start, stream.end));
      structures.push({ name: open.name, file, scale, records, references: [...open.references] });
      open = undefined;
    }
  }
  return structures;
}

import { CellwrightError } from '@cellwright/kernel';
import type { CellLayout } from '@cellwright/model';

/** The kinds of record that give a stream its shape. All others are copied unread. */
const Kind = {
  Header: 0,
  Units: 3,
  EndLibrary: 4,
  BeginStructure: 5,
  StructureName: 6,
  EndStructure: 7,
  ReferenceName: 18,
};
/** A record's length, then its kind, then the kind of its data. */
const HEAD = 4;
const UNITS_LENGTH = HEAD + 16;

/** Eight bytes: a sign, a power of 16 plus 64, and a fraction. */
function realAt(bytes: Buffer, at: number): number {
  const fraction = Number(bytes.readBigUInt64BE(at) & (2n ** 56n - 1n)) / 2 ** 56;
  return (bytes[at] & 128 ? -1 : 1) * fraction * 16 ** ((bytes[at] & 127) - 64);
}

export function readStructures(file: string, bytes: Buffer): CellLayout[] {
  const refuse = (at: number, cause: string): CellwrightError =>
    new CellwrightError({
      code: 'bad-gdsii',
      file,
      message: `The file is not whole GDSII: at byte ${at}, ${cause}.`,
      remedy: 'Copy, download or write it again in full.',
    });
  const structures: CellLayout[] = [];
  let scale: number | undefined;
  let open: { start: number; name?: string; references: Set<string> } | undefined;
  for (let at = 0; ; at += bytes.readUInt16BE(at)) {
    if (at + HEAD > bytes.length) throw refuse(at, 'it ends before its library does');
    const end = at + bytes.readUInt16BE(at);
    const kind = bytes[at + 2];
    if (at === 0 && kind !== Kind.Header) throw refuse(at, 'the header is missing');
    if (end < at + HEAD || end > bytes.length) throw refuse(at, 'a record has an impossible length');
    const text = (): string => bytes.toString('latin1', at + HEAD, end).split('\0')[0];
    if (kind === Kind.Units) {
      scale = end - at === UNITS_LENGTH ? Math.round(1e-6 / realAt(bytes, end - 8)) : NaN;
      if (!(scale >= 1 && scale <= 1e6)) throw refuse(at, 'the units are impossible');
    } else if (kind === Kind.BeginStructure || kind === Kind.EndLibrary) {
      if (open) throw refuse(at, 'a structure has not ended');
      if (kind === Kind.EndLibrary) break;
      open = { start: at, references: new Set() };
    } else if (kind === Kind.StructureName && open) open.name = text();
    else if (kind === Kind.ReferenceName) open?.references.add(text());
    else if (kind === Kind.EndStructure) {
      if (!open?.name || !scale) throw refuse(at, 'a structure has no beginning, no name or no units');
      const records = new Uint8Array(bytes.subarray(open.start, end));
      structures.push({ name: open.name, file, scale, records, references: [...open.references] });
      open = undefined;
    }
  }
  return structures;
}

import { CellwrightError } from '@cellwright/model';

/** A record's length, then its kind, then the kind of its data. */
const HEAD = 4;
const HEADER = 0;

/** Steps through the records of a GDSII stream, and reads the data of the one in hand. */
export class GdsiiRecords {
  /** In bytes. */
  start = 0;
  end = 0;

  constructor(
    readonly file: string,
    private readonly bytes: Buffer,
  ) {}

  /** Returns the kind of the next record. */
  next(): number {
    const { bytes } = this;
    this.start = this.end;
    if (this.start + HEAD > bytes.length) throw this.refusal('it ends before its library does');
    this.end = this.start + bytes.readUInt16BE(this.start);
    const kind = bytes[this.start + 2];
    if (this.start === 0 && kind !== HEADER) throw this.refusal('the header is missing');
    if (this.end < this.start + HEAD || this.end > bytes.length)
      throw this.refusal('a record has an impossible length');
    return kind;
  }

  /** Of its data, in bytes. */
  get size(): number {
    return this.end - this.start - HEAD;
  }

  text(): string {
    return this.bytes.toString('latin1', this.start + HEAD, this.end).split('\0')[0];
  }

  /** Sixteen bits, without a sign. */
  short(index = 0): number {
    return this.bytes.readUInt16BE(this.offsetOf(index, 2));
  }

  integer(index = 0): number {
    return this.bytes.readInt32BE(this.offsetOf(index, 4));
  }

  /** Eight bytes: a sign, a power of 16 plus 64, and a fraction. */
  real(index = 0): number {
    const { bytes } = this;
    const at = this.offsetOf(index, 8);
    const fraction = Number(bytes.readBigUInt64BE(at) & (2n ** 56n - 1n)) / 2 ** 56;
    return (bytes[at] & 128 ? -1 : 1) * fraction * 16 ** ((bytes[at] & 127) - 64);
  }

  refusal(cause: string): CellwrightError {
    return new CellwrightError({
      code: 'bad-gdsii',
      file: this.file,
      message: `The file is not whole GDSII: at byte ${this.start}, ${cause}.`,
      remedy: 'Copy, download or write it again in full.',
    });
  }

  private offsetOf(index: number, width: number): number {
    if ((index + 1) * width > this.size) throw this.refusal('a record is too short for its kind');
    return this.start + HEAD + index * width;
  }
}

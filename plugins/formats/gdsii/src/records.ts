import type { Point } from '@cellwright/model';

/** The kind of record in the high byte, and the kind of its data in the low one. */
export const Tag = {
  Header: 0x0002,
  BeginLibrary: 0x0102,
  LibraryName: 0x0206,
  Units: 0x0305,
  EndLibrary: 0x0400,
  BeginStructure: 0x0502,
  StructureName: 0x0606,
  EndStructure: 0x0700,
  Boundary: 0x0800,
  Path: 0x0900,
  Reference: 0x0a00,
  ArrayReference: 0x0b00,
  Text: 0x0c00,
  Layer: 0x0d02,
  DataType: 0x0e02,
  Width: 0x0f03,
  Points: 0x1003,
  EndElement: 0x1100,
  ReferenceName: 0x1206,
  ColumnsAndRows: 0x1302,
  Node: 0x1500,
  TextType: 0x1602,
  String: 0x1906,
  Reflection: 0x1a01,
  Magnification: 0x1b05,
  Angle: 0x1c05,
  PathType: 0x2102,
  BeginExtension: 0x3003,
  EndExtension: 0x3103,
  PropertyKey: 0x2b02,
  PropertyValue: 0x2c06,
  Box: 0x2d00,
  BoxType: 0x2e02,
} as const;

export const PATH_TYPES = { flush: 0, round: 1, square: 2 };
/** A bit of a reference's `Reflection`. */
export const MIRRORED = 0x8000;
/** The property of a reference that holds the instance's name. */
export const INSTANCE_NAME = 1;

const LENGTH_TAGS: readonly number[] = [Tag.Points, Tag.Width, Tag.BeginExtension, Tag.EndExtension];

/** A record's length has 16 bits. */
export const MAX_POINTS = 8191;

/** Gathers records: each is its length, its tag and its data, all big-endian. */
export class Records {
  private buffer = Buffer.alloc(2 ** 16);
  private length = 0;

  shorts(tag: number, ...values: number[]): void {
    const at = this.open(tag, 2 * values.length);
    values.forEach((value, index) => this.buffer.writeUInt16BE(value, at + 2 * index));
  }

  mark(tag: number): void {
    this.open(tag, 0);
  }

  integers(tag: number, values: readonly number[]): void {
    const at = this.open(tag, 4 * values.length);
    values.forEach((value, index) => this.buffer.writeInt32BE(value, at + 4 * index));
  }

  points(points: readonly Point[]): void {
    this.integers(
      Tag.Points,
      points.flatMap(({ x, y }) => [x, y]),
    );
  }

  reals(tag: number, ...values: number[]): void {
    const at = this.open(tag, 8 * values.length);
    values.forEach((value, index) => this.buffer.writeBigUInt64BE(excess64(value), at + 8 * index));
  }

  /** Printable ASCII of at most `longest` characters, padded with a zero to an even length. */
  text(tag: number, text: string, longest: number): void {
    const ascii = text.replace(/[^ -~]/gu, '_').slice(0, longest);
    const at = this.open(tag, ascii.length + (ascii.length % 2));
    this.buffer.write(ascii, at, 'latin1');
  }

  /** Whole records from another stream, with their lengths multiplied by `factor`. */
  copy(records: Uint8Array, factor: number): void {
    const start = this.reserve(records.length);
    const { buffer } = this;
    buffer.set(records, start);
    for (let at = start; factor !== 1 && at < this.length; at += buffer.readUInt16BE(at)) {
      if (!LENGTH_TAGS.includes(buffer.readUInt16BE(at + 2))) continue;
      for (let value = at + 4; value + 4 <= at + buffer.readUInt16BE(at); value += 4)
        buffer.writeInt32BE(buffer.readInt32BE(value) * factor, value);
    }
  }

  toBytes(): Uint8Array {
    return Buffer.from(this.buffer.subarray(0, this.length));
  }

  /** Returns where the record's data go. They are zero until then. */
  private open(tag: number, bytes: number): number {
    const at = this.reserve(4 + bytes);
    this.buffer.writeUInt16BE(4 + bytes, at);
    this.buffer.writeUInt16BE(tag, at + 2);
    return at + 4;
  }

  private reserve(bytes: number): number {
    this.length += bytes;
    if (this.length > this.buffer.length) this.buffer = Buffer.concat([this.buffer], 2 * this.length);
    return this.length - bytes;
  }
}

/** A number that is not negative, as a power of 16 (plus 64) in the first byte and a fraction in the other seven. */
export function excess64(value: number): bigint {
  if (value === 0) return 0n;
  let [fraction, power] = [value, 64];
  for (; fraction >= 1; power++) fraction /= 16;
  for (; fraction < 1 / 16; power--) fraction *= 16;
  return (BigInt(power) << 56n) | BigInt(fraction * 2 ** 56);
}

/**
 * The encoding of plain data, which must never change within a version of a stored format: a 32-bit length,
 * that many bytes of JSON, then the bytes of each typed array in order. All is little-endian. What JSON
 * cannot hold is written as `{ "$": [type, content] }`.
 */

const ARRAYS = {
  Int8Array,
  Uint8Array,
  Uint8ClampedArray,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
  BigInt64Array,
  BigUint64Array,
};
const MAX_DEPTH = 500;

/** A value holds a function, an instance of a class or a cycle. */
export class NotPlainError extends Error {}

/** In pieces that share memory with the value, so that a large design is never copied. */
export function encode(value: unknown): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const json = new TextEncoder().encode(JSON.stringify(pack(value, arrays, 0)));
  const length = new Uint8Array(4);
  new DataView(length.buffer).setUint32(0, json.length, true);
  return [length, json, ...arrays];
}

function pack(value: unknown, arrays: Uint8Array[], depth: number): unknown {
  if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
  if (typeof value === 'number') {
    if (Object.is(value, -0)) return { $: ['number', '-0'] };
    return Number.isFinite(value) ? value : { $: ['number', String(value)] };
  }
  if (value === undefined) return { $: ['undefined'] };
  if (typeof value === 'bigint') return { $: ['bigint', String(value)] };
  if (typeof value !== 'object') throw new NotPlainError(`a ${typeof value}`);
  if (depth > MAX_DEPTH) throw new NotPlainError('a cycle');

  const inner = (item: unknown): unknown => pack(item, arrays, depth + 1);
  if (Array.isArray(value)) {
    return value.findIndex((item) => typeof item !== 'string') < 0 ? value : Array.from(value, inner);
  }
  const type: string | undefined = Object.getPrototypeOf(value)?.constructor?.name;
  if (ArrayBuffer.isView(value) && type && (type === 'Buffer' || Object.hasOwn(ARRAYS, type))) {
    arrays.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    return { $: [type, value.byteLength] };
  }
  if (type === 'Map' || type === 'Set') return { $: [type, Array.from(value as Iterable<unknown>, inner)] };
  if (type !== undefined && type !== 'Object') throw new NotPlainError(`an instance of ${type}`);
  const fields = Object.entries(value).map(([key, item]) => [key, inner(item)]);
  if (type === undefined) return { $: ['dictionary', fields] };
  return Object.hasOwn(value, '$') ? { $: ['Object', fields] } : Object.fromEntries(fields);
}

export function decode(bytes: Uint8Array): unknown {
  let offset = 4 + new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength).getUint32(0, true);

  const unpack = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value))
      return value.some((item) => typeof item === 'object') ? value.map(unpack) : value;
    if (!('$' in value)) return objectOf(Object.entries(value));
    const [type, content] = value.$ as [string, never];
    if (type === 'undefined') return undefined;
    if (type === 'number') return Number(content);
    if (type === 'bigint') return BigInt(content);
    if (type === 'Map') return new Map(unpack(content) as [unknown, unknown][]);
    if (type === 'Set') return new Set(unpack(content) as unknown[]);
    if (type === 'Object') return objectOf(content);
    if (type === 'dictionary') return Object.setPrototypeOf(objectOf(content), null);
    // A copy, since an array must start at a multiple of its element's size.
    const copy = new Uint8Array(bytes.subarray(offset, (offset += content))).buffer;
    if (type === 'Buffer') return globalThis.Buffer?.from(copy) ?? new Uint8Array(copy);
    if (!Object.hasOwn(ARRAYS, type)) throw new Error(`The stored type "${type}" is unknown.`);
    return new ARRAYS[type as keyof typeof ARRAYS](copy);
  };
  const objectOf = (fields: [string, unknown][]): object =>
    Object.fromEntries(fields.map(([key, item]) => [key, unpack(item)]));

  return unpack(JSON.parse(new TextDecoder().decode(bytes.subarray(4, offset))));
}

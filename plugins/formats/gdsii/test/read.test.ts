import { isCellwrightError } from '@cellwright/kernel';
import { boxShape, IDENTITY, labelShape, MaskTree } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { saved } from '../../../../test/support/readers.js';
import { reader, readMasks } from '../src/read.js';
import { Records, Tag } from '../src/records.js';
import { formatGdsii } from '../src/stream.js';

const square = boxShape('L1D2', { x0: 0, y0: 0, x1: 10, y1: 10 });
const points = [
  { x: 0, y: 0 },
  { x: 40, y: 0 },
  { x: 0, y: 30 },
];
const LAYOUT = {
  scale: 2000,
  layers: ['L1D2', 'L3D0'],
  symbols: [
    {
      name: 'leaf',
      shapes: [square, { kind: 'polygon', layer: 'L3D0', points }, labelShape('L3D0', 'A', points[1])],
      calls: [],
    },
    {
      name: 'chip',
      shapes: [{ kind: 'path', layer: 'L3D0', points, width: 4, ends: 'round' }],
      calls: [
        { symbol: 0, mirror: true, angle: 270, x: -5, y: 7, name: 'u1' },
        { ...IDENTITY, symbol: 0 },
      ],
    },
  ],
} as const;
const WRITTEN = Buffer.from(
  formatGdsii(
    LAYOUT,
    new Map([
      ['L1D2', [1, 2]],
      ['L3D0', [3, 0]],
    ]),
  ),
);

testPlugin(reader, { files: saved({ 'a.gds': WRITTEN }) });

function read(bytes: Uint8Array, options = {}) {
  const warnings: string[] = [];
  const masks = readMasks(
    'a.gds',
    Buffer.from(bytes),
    { layers: {}, ...options },
    (event) => 'message' in event && warnings.push(event.message),
  );
  return { ...masks, warnings };
}

/** Structures that each hold a square, and use others: once, or in an array of so many columns and rows. */
function library(structures: Record<string, [name: string, side?: number][]>) {
  const out = new Records();
  out.shorts(Tag.Header, 600);
  out.reals(Tag.Units, 0.001, 1e-9);
  for (const [name, uses] of Object.entries(structures)) {
    out.mark(Tag.BeginStructure);
    out.text(Tag.StructureName, name, 32);
    out.mark(Tag.Box);
    out.points([
      { x: 0, y: 0 },
      { x: 0, y: 9 },
      { x: 9, y: 9 },
      { x: 9, y: 0 },
      { x: 0, y: 0 },
    ]);
    out.mark(Tag.EndElement);
    for (const [used, side] of uses) {
      out.mark(side ? Tag.ArrayReference : Tag.Reference);
      out.text(Tag.ReferenceName, used, 32);
      if (side) out.shorts(Tag.ColumnsAndRows, side, side);
      out.points([
        { x: 0, y: 0 },
        ...(side
          ? [
              { x: 10 * side, y: 0 },
              { x: 0, y: 20 * side },
            ]
          : []),
      ]);
      out.mark(Tag.EndElement);
    }
    out.mark(Tag.EndStructure);
  }
  out.mark(Tag.EndLibrary);
  return out.toBytes();
}

test('what was written is read again, also with the zeros that fill a block of tape', () => {
  expect(read(Buffer.concat([WRITTEN], 2048))).toEqual({ ...LAYOUT, warnings: [] });
  expect(read(WRITTEN, { layers: { poly: [3, 0] } }).layers).toEqual(['L1D2', 'poly']);
});

test('an array of a billion takes the room of its sides', () => {
  const masks = read(library({ top: [['bit', 32_000]], bit: [] }));
  expect(masks.symbols.map(({ name, calls }) => `${name} ${calls.length}`)).toEqual([
    'bit 0',
    'bit[32000x1] 32000',
    'bit[32000x32000] 32000',
    'top 1',
  ]);
  expect(new MaskTree(masks).frame(3)).toEqual({ x0: 0, y0: 0, x1: 319_999, y1: 639_989 });
});

test('several top structures lie side by side, unless one is chosen', () => {
  const bytes = library({ a: [], b: [], c: [] });
  const { symbols, warnings } = read(bytes);
  const corners = symbols.at(-1)!.calls.map(({ x, y }) => `${x} ${y}`);
  expect(new Set(corners).size).toBe(3);
  expect(warnings).toEqual([expect.stringContaining('3 top structures')]);
  expect(read(bytes, { top: 'b' }).symbols.map(({ name }) => name)).toEqual(['b']);
  expect(() => read(bytes, { top: 'd' })).toThrow(/no structure "d"/);
});

test('a structure that is missing is named, and one that contains itself is refused', () => {
  expect(read(library({ top: [['ram']] })).warnings).toEqual([expect.stringMatching(/stay empty: ram/)]);
  expect(() => read(library({ a: [['b']], b: [['a']] }))).toThrow(/contains itself/);
  expect(() => read(library({}))).toThrow(/no structure/);
});

test('a file that is cut off is refused, and a damaged one never crashes the reader', () => {
  const at = fc.nat(WRITTEN.length - 1);
  fc.assert(
    fc.property(at, at, fc.nat(255), (length, place, byte) => {
      expect(() => read(WRITTEN.subarray(0, length))).toThrow(/not whole GDSII/);
      try {
        read(Buffer.from(WRITTEN).fill(byte, place, place + 1));
      } catch (error) {
        expect(isCellwrightError(error)).toBe(true);
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});

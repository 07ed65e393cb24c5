import { routedSample, runPlugin, sampleBlocks, sampleDesign, testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import plugin from '../src/index.js';
import { layerNumbers } from '../src/layers.js';
import { excess64, Tag } from '../src/records.js';
import { formatGdsii } from '../src/stream.js';

testPlugin(plugin, { designs: [sampleDesign({ cells: 30 }), sampleBlocks({ concave: 2 }), routedSample()] });

function recordsOf(content) {
  const bytes = Buffer.from(content);
  const records: { tag: number; data: Buffer }[] = [];
  for (let at = 0; at < bytes.length; at += bytes.readUInt16BE(at)) {
    expect(bytes.readUInt16BE(at) % 2).toBe(0);
    records.push({
      tag: bytes.readUInt16BE(at + 2),
      data: bytes.subarray(at + 4, at + bytes.readUInt16BE(at)),
    });
  }
  return (tag) => records.filter((record) => record.tag === tag).map(({ data }) => data);
}

const texts = (records) => records.map((data) => data.toString().replace(/\0$/, ''));

test('reals have a power of 16 and lose nothing', () => {
  expect([1, 90, 0.5].map((value) => excess64(value).toString(16))).toEqual([
    '4110000000000000',
    '425a000000000000',
    '4080000000000000',
  ]);
  fc.assert(
    fc.property(fc.double({ min: 1e-12, max: 360, noNaN: true }), (value) => {
      const bits = excess64(value);
      expect(Number(bits % 2n ** 56n) * 2 ** (4 * (Number(bits >> 56n) - 64) - 56)).toBe(value);
    }),
    { seed: 1 },
  );
});

test('a routed design has a structure for each master and via, and a path for each segment', async () => {
  const { design, placement, wires } = routedSample();
  const options = { layers: { METAL2: [69, 20] } };
  const { files } = await runPlugin(plugin, { design, placement, artifacts: { wires } }, { options });
  const all = recordsOf(files[0].content);
  expect(texts(all(Tag.StructureName))).toEqual(['INV', 'PAD', 'VIA_VIA1', 'routed']);
  expect(texts(all(Tag.PropertyValue))).toEqual(design.cells.names);
  expect(all(Tag.Reference)).toHaveLength(design.cells.count + wires.vias.length);
  expect(all(Tag.Width).map((data) => data.readInt32BE())).toEqual(wires.segments.map(() => 4000));
  expect(new Set(all(Tag.Layer).map((data) => data.readInt16BE()))).toEqual(new Set([1, 2, 69, 235]));
  expect(all(Tag.EndLibrary)).toHaveLength(1);
});

test('layers are numbered past those that are chosen or named for a number', () => {
  const numbers = layerNumbers(['a', 'L1D5', 'b', 'c'], new Map([['c', [3, 0]]]));
  expect([...numbers.values()].join(' ')).toBe('2,0 1,5 4,0 3,0');
});

test('names that come to the same stay apart, and a polygon that no record holds is refused', () => {
  const layout = (names, shapes) => ({
    scale: 1000,
    layers: [],
    symbols: names.map((name) => ({ name, shapes, calls: [] })),
  });
  const all = recordsOf(formatGdsii(layout(['a.b', 'a/b', 'é'], []), new Map()));
  expect(texts(all(Tag.StructureName))).toEqual(['a_b', 'a_b$2', '_']);
  const points = Array.from({ length: 9000 }, (_, x) => ({ x, y: x % 2 }));
  expect(() => formatGdsii(layout(['a'], [{ kind: 'polygon', layer: 'm', points }]), new Map())).toThrow(
    /9000 corners/,
  );
});

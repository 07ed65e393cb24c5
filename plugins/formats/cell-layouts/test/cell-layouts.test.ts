import { gzipSync } from 'node:zlib';
import { isCellwrightError } from '@cellwright/kernel';
import { boxShape, CELL_LAYOUTS, IDENTITY } from '@cellwright/model';
import type { MaskSymbol } from '@cellwright/model';
import gdsii, { formatGdsii } from '@cellwright/plugin-gdsii';
import { runPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { demoProcess } from '../../../../test/src/examples/process/index.js';
import { demoFloor, MACRO_LEF, readDemo } from '../../../../test/support/demo.js';
import { readStructures } from '../src/structures.js';

const LIBRARY = Buffer.from(demoProcess()['demo.gds']);
const DEF =
  'DESIGN chip ;\nUNITS DISTANCE MICRONS 1000 ;\nDIEAREA ( 0 0 ) ( 50000 50000 ) ;\nCOMPONENTS 1 ;\n- ram RAM + FIXED ( 5000 5000 ) N ;\nEND COMPONENTS\nEND DESIGN\n';
const stream = (symbols: MaskSymbol[]) => formatGdsii({ scale: 100, layers: [], symbols }, new Map());
const integers = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer).swap32();

test('a macro is merged with its parts, in the units of the chip and at its origin', async () => {
  const bit = { name: 'bit', shapes: [boxShape('any', { x0: 1, y0: 2, x1: 3, y1: 4 })], calls: [] };
  const ram = { name: 'RAM', shapes: [], calls: [{ ...IDENTITY, symbol: 0 }] };
  const lef = MACRO_LEF.replace('SIZE', 'ORIGIN 1 2 ; SIZE');
  const layout = await readDemo({
    'ram.lef': lef,
    'ram.gds.gz': gzipSync(stream([bit, ram])),
    'chip.def': DEF,
  });
  const { files, failure } = await runPlugin(gdsii, layout);
  const written = readStructures('', Buffer.from(files[0].content));
  expect(failure).toBeUndefined();
  expect(written.map(({ name, references }) => [name, ...references])).toEqual([
    ['RAM', 'bit'],
    ['bit'],
    ['chip', 'RAM'],
  ]);
  expect(Buffer.from(written[1].records).includes(integers(10, 20, 30, 20, 30, 40))).toBe(true);
  expect(Buffer.from(written[2].records).includes(integers(6000, 7000))).toBe(true);
});

test('a master without a layout fails the run, unless it is said to be abstract', async () => {
  const floor = await demoFloor(50, 50, [[5, 5]]);
  expect(CELL_LAYOUTS.of(floor)?.map(({ name }) => name)).toContain('DFF');
  expect((await runPlugin(gdsii, floor)).failure).toMatchObject({ code: 'missing-layout' });
  const allowed = await runPlugin(gdsii, floor, { options: { abstracts: ['RAM'] } });
  expect(allowed.failure?.code).not.toBe('missing-layout');
  expect(allowed.history[0].caveats).toEqual([expect.stringContaining('no transistors, of RAM')]);
});

test('a file that is cut off is refused, and a damaged one never crashes the reader', () => {
  const at = fc.nat(LIBRARY.length - 1);
  fc.assert(
    fc.property(at, at, fc.nat(255), (length, place, byte) => {
      expect(() => readStructures('a.gds', LIBRARY.subarray(0, length))).toThrow(/not whole GDSII/);
      try {
        readStructures('a.gds', Buffer.from(LIBRARY).fill(byte, place, place + 1));
      } catch (error) {
        expect(isCellwrightError(error)).toBe(true);
      }
    }),
    { seed: 1 },
  );
});

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isCellwrightError } from '@cellwright/kernel';
import { CellKind, cellRect, Orientation, overlaps, PinDirection, pinY } from '@cellwright/model';
import { testPlugin } from '@cellwright/testkit';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import plugin from '../src/index.js';
import { open } from './support/open.js';

const path = fileURLToPath(new URL('chip.yal', import.meta.url));
const CHIP = readFileSync(path, 'utf8');
const folder = mkdtempSync(join(tmpdir(), 'yal-'));
afterAll(() => rmSync(folder, { recursive: true }));

function read(...texts: string[]) {
  const files = texts.map((_, index) => join(folder, `${index}.yal`));
  files.forEach((file, index) => writeFileSync(file, texts[index]));
  return open(files);
}

testPlugin(plugin, { files: [path] });

test('equivalent terminals are shapes of one pin, and feedthroughs take no signal', async () => {
  const { design } = await open([path]);
  const [feed, inverter] = design.library.masters;
  expect(feed.kind).toBe('feedthrough');
  expect(inverter.pins.map(({ use, dx, dy }) => [use, dx, dy])).toEqual([
    ['signal', -8, 0],
    ['feedthrough', 0, 0],
    ['signal', 8, 20],
  ]);
  expect(inverter.pins[0].shapes).toEqual([
    { layer: 'METAL2', x0: 3, y0: 0, x1: 5, y1: 2 },
    { layer: 'METAL2', x0: 3, y0: 38, x1: 5, y1: 40 },
  ]);
  expect(design.library.layers.map(({ name }) => name)).toEqual(['POLY', 'METAL1', 'METAL2']);
  expect(design.nets.names).toEqual(['s', 'c', 'sn', 'qn', 'q']);
  const driver = design.nets.pinStart[2];
  expect([design.pins.masterPin[driver], design.pins.direction[driver]]).toEqual([2, PinDirection.Output]);
});

test('rows follow the options', async () => {
  const { design } = await open([path], { rows: 2, spacing: 0.5, whitespace: 0.45 });
  expect(design.rows).toEqual([10, 70].map((y) => ({ x: 0, y, height: 40, siteWidth: 8, sites: 8 })));
  await expect(open([path], { rows: 2, rowLength: 40 })).rejects.toMatchObject({ code: 'rows-too-short' });
});

test('pads face the core from their side, in order and apart', async () => {
  const { design, state } = await open([path]);
  const [first, second, port] = [0, 1, 5].map((cell) => cellRect(design, state.placement, cell));
  expect(first.y0).toBeGreaterThan(design.rows.at(-1)!.y + 40);
  expect(pinY(design, state.placement, 0)).toBe(first.y0);
  expect(first.x0).toBeLessThan(second.x0);
  expect(overlaps(first, second)).toBe(false);
  expect(port.x0).toBeLessThan(0);
});

test('blocks are macros in a design without rows, placed where the file says', async () => {
  const { design, state } = await read(
    'MODULE b; TYPE GENERAL; DIMENSIONS 0 0 30 0 30 10 0 10; IOLIST; p B 0 5 1 METAL2; ENDIOLIST; ENDMODULE;',
    `MODULE top; TYPE PARENT; DIMENSIONS 0 0 90 0 90 80 0 80; IOLIST; n PB 90 7 1 METAL1; n PB 3 0; ENDIOLIST;
     NETWORK; u b n; v b n; ENDNETWORK; PLACEMENT; u 50 40 ROT90; v 50 40 RFLY ROT270; ENDPLACEMENT; ENDMODULE;`,
  );
  expect([design.rows, design.die]).toEqual([[], { x0: 0, y0: 0, x1: 90, y1: 80 }]);
  expect(design.cells.names).toEqual(['u', 'v', 'n', 'n@2']);
  expect(design.cells.kind[0]).toBe(CellKind.Macro);
  expect([...state.placement.x, ...state.placement.y]).toEqual([40, 50, 90, 3, 40, 40, 7, 0]);
  expect([...state.placement.orientation]).toEqual([Orientation.W, Orientation.FW, 0, 0]);
});

test.each([
  ['g1 inv', 'g1 nor', 'unknown-module', 33],
  ['g2 nand', 'g1 nand', 'duplicate-instance', 34],
  ['s sn;', 's sn', 'too-many-signals', 33],
  ['MODULE nand', 'MODULE inv', 'duplicate-module', 16],
  ['WIDTH 32;', '', 'incomplete-module', 16],
  ['TYPE PARENT', 'TYPE GENERAL', 'no-netlist', 22],
  ['  ENDNETWORK;\nENDMODULE;\n', '', 'cut-off-file', 36],
])('"%s" written as "%s" is refused', async (from, to, code, line) => {
  await expect(read(CHIP.replace(from, to))).rejects.toMatchObject({ code, line });
});

test('a mutated design is read with finite pads, or refused with a line', async () => {
  const pieces = ['', ';', ' ', '-', '0', '1e308', '1e-9', '/*', '\0', 'é', ' TOP ', 'ENDMODULE;'];
  const edit = fc.tuple(
    fc.noBias(fc.nat(CHIP.length)),
    fc.constantFrom(0, 1, 4, 30),
    fc.constantFrom(...pieces),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 2 }), async (edits) => {
    const text = edits.reduce((old, [at, cut, put]) => old.slice(0, at) + put + old.slice(at + cut), CHIP);
    const sound = await read(text).then(
      ({ design, state: { placement } }) =>
        design.cells.fixed.every(
          (fixed, cell) => !fixed || Number.isFinite(placement.x[cell] + placement.y[cell]),
        ),
      (error) => isCellwrightError(error) && error.line !== undefined,
    );
    expect(sound).toBe(true);
  });
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

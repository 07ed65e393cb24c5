import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { definePlugin } from '@cellwright/kernel';
import { boxShape, cellRect, hpwl, masksOf, movableCells } from '@cellwright/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEF, LEFS } from '../../../test/support/silicon.js';
import { check } from '../src/check.js';
import { run } from '../src/run.js';
import { openSources } from '../src/view/open.js';
import { Workbench } from '../src/view/workbench.js';
import { bookshelfFiles, readText, SMALL, tempFolder } from './support.js';

const UNEDITED = { cells: [], locks: [], removed: [], added: [] };
const supervision = { signal: new AbortController().signal, onEvent() {}, onOutput() {} };
const config = { flow: ['abacus', 'global-swap'], finish: [] };

async function open(files: string[], options: { out?: string; placement?: string } = {}) {
  return new Workbench(await openSources({ files, ...options }), { ...options, supervision });
}

async function placed(
  design: Record<string, string> = bookshelfFiles(SMALL),
  files = ['d.aux'],
  flow: object = config,
) {
  const cwd = tempFolder(design);
  const result = await run({ files, cwd, out: 'out', config: flow, threads: 1 });
  return { cwd, result, out: join(cwd, 'out') };
}

test("a run's folder holds each stage, and can be edited when it has moved and the design is gone", async () => {
  const { cwd, result, out } = await placed();
  const elsewhere = tempFolder();
  cpSync(out, elsewhere, { recursive: true });
  const given = readText(out, 'placement.pl');
  rmSync(cwd, { recursive: true });

  const bench = await open([elsewhere]);
  const { stages } = bench.catalog().runs[0];
  expect(stages.map(({ name }) => name)).toEqual(['input', 'abacus', 'global-swap']);
  const measured = stages.map((_, stage) => hpwl(result.design, bench.layout(0, stage).placement));
  expect(measured).toEqual(result.history.map((record) => record.hpwl));
  expect((await bench.save(0, UNEDITED)).map((path) => readText(path))).toEqual([given]);
});

test('a stage whose result cannot be stored is still shown', async () => {
  const live = definePlugin({
    id: 'live',
    kind: 'analyzer',
    summary: 'Keeps a function.',
    run: () => ({ artifacts: { live: () => 1 } }),
  });
  const { result, out } = await placed(undefined, undefined, {
    plugins: [live],
    flow: ['live', 'abacus'],
    finish: [],
  });
  const bench = await open([out]);
  expect(bench.layout(0, bench.catalog().runs[0].stages.length - 1).placement).toEqual(
    result.state.placement,
  );
});

test('saving replaces nothing, and writes nothing twice', async () => {
  const { cwd, out } = await placed();
  const [first, second] = [await open([out]), await open([out])];
  expect(
    [await first.save(0, UNEDITED), await first.save(0, UNEDITED), await second.save(0, UNEDITED)].flat(),
  ).toEqual(['edited.pl', 'edited.pl', 'edited-2.pl'].map((name) => join(out, name)));
  const again = await open([join(cwd, 'd.aux')], { placement: join(out, 'edited.pl'), out });
  expect(await again.save(0, UNEDITED)).toEqual([join(out, 'edited-3.pl')]);
  const atOnce = [0, 4].map((x) =>
    first.save(0, { ...UNEDITED, cells: [{ cell: 0, x, y: 50, orientation: 0 }] }),
  );
  expect((await Promise.all(atOnce)).flat().sort()).toEqual(
    ['edited-4.pl', 'edited-5.pl'].map((name) => join(out, name)),
  );
});

test('locks and drawings come back with the saved file, and a damaged record of them is one clear error', async () => {
  const { cwd, out } = await placed();
  const added = [
    { kind: 'wire', net: 3, layer: 0, x0: 0, y0: 0, x1: 9, y1: 0 },
    { kind: 'via', net: -1, layer: 0, x: 5, y: 5 },
    { kind: 'shape', shape: boxShape('metal2', { x0: 0, y0: 0, x1: 2, y1: 4 }) },
  ];
  await (await open([out])).save(0, { ...UNEDITED, locks: [7], added });
  const reopen = () => open([join(cwd, 'd.aux')], { placement: join(out, 'edited.pl'), out });
  const bench = await reopen();
  expect(bench.layout(0, 1)).toMatchObject({ locks: [7], drawn: added });
  await bench.save(0, { ...UNEDITED, locks: [7] });
  for (const end of ['by-hand.json', 'cif'])
    expect(readText(out, `edited-2.${end}`)).toBe(readText(out, `edited.${end}`));

  // The CIF has the drawings itself. What is drawn on it and locked in it comes back too.
  const cif = await open([join(out, 'edited.cif')], { out });
  expect(cif.layout(0, 0).drawn).toBeUndefined();
  const box = boxShape('M2', { x0: 0, y0: 0, x1: 300, y1: 700 });
  await cif.save(0, { ...UNEDITED, locks: [1], added: [{ kind: 'shape', shape: box }] });
  const { locks, masks } = (await open([join(out, 'edited-3.cif')])).layout(0, 0);
  expect([locks, masks!.symbols.at(-1)!.shapes]).toEqual([[1], expect.arrayContaining([box])]);

  const file = join(out, 'edited.by-hand.json');
  const text = readText(file);
  for (const damaged of [
    '',
    'null',
    text.replace('"version": 1', '"version": 2'),
    text.replace('c7', 'x'),
    text.replace('n3', 'x'),
  ]) {
    writeFileSync(file, damaged);
    await expect(reopen()).rejects.toMatchObject({ code: 'bad-hand-work', file });
  }
});

test('an edited DEF is checked as it was edited, and its shapes go into a CIF that opens again', async () => {
  const files = [...Object.keys(LEFS), 'd.def'];
  const { cwd, result, out } = await placed({ ...LEFS, 'd.def': DEF }, files, {
    extends: 'fast',
    finish: [],
  });
  const { design, state } = result;
  const [cell] = movableCells(design);
  const { x0: x, y0: y } = cellRect(design, state.placement, cell);
  const orientation = state.placement.orientation[cell] ^ 1;
  const added = [{ kind: 'shape', shape: boxShape('m2', { x0: 0, y0: 0, x1: 2000, y1: 4000 }) }];
  const paths = await (
    await open([out])
  ).save(0, { ...UNEDITED, cells: [{ cell, x, y, orientation }], added });
  expect(paths.toSorted()).toEqual(['by-hand.json', 'cif', 'def'].map((end) => join(out, `edited.${end}`)));

  const flipped = { ...state.placement, orientation: state.placement.orientation.with(cell, orientation) };
  expect(await check({ files, cwd, placement: 'out/edited.def' })).toMatchObject({
    legal: true,
    hpwl: hpwl(design, flipped),
  });
  const [cif] = await openSources({ files: [join(out, 'edited.cif')] });
  const { shapes } = masksOf(cif.snapshot(0).state.artifacts)!.symbols.at(-1)!;
  expect(shapes.map(({ points }) => points)).toContainEqual(
    boxShape('', { x0: 0, y0: 0, x1: 2000, y1: 4000 }).points,
  );
});

test.each([
  ['nothing', null],
  ['a cell that is not there', { ...UNEDITED, locks: [20] }],
  ['no position', { ...UNEDITED, cells: [{ cell: 0, x: null, y: 0, orientation: 0 }] }],
  ['a position that no file holds', { ...UNEDITED, cells: [{ cell: 0, x: 1e30, y: 0, orientation: 0 }] }],
  [
    'a slanting wire',
    { ...UNEDITED, added: [{ kind: 'wire', net: 0, layer: 0, x0: 0, y0: 0, x1: 1, y1: 1 }] },
  ],
])('edits with %s are refused', async (_, edits) => {
  const { out } = await placed();
  const before = readdirSync(out);
  await expect((await open([out])).save(0, edits)).rejects.toMatchObject({ code: 'bad-edits' });
  expect(readdirSync(out)).toEqual(before);
});

test('a damaged recording, an empty folder and a missing one are each one clear error', async () => {
  const { cwd, out } = await placed();
  const entries = readdirSync(join(out, '.view')).map((name) => join(out, '.view', name));
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...entries), fc.nat(), fc.boolean(), async (file, position, cut) => {
      const bytes = readFileSync(file);
      const at = position % bytes.length;
      writeFileSync(file, cut ? bytes.subarray(0, at) : Uint8Array.from(bytes).with(at, bytes[at] ^ 1));
      await expect(open([out])).rejects.toMatchObject({ code: 'bad-recording', file: join(out, '.view') });
      writeFileSync(file, bytes);
    }),
    { seed: 1, numRuns: 30 },
  );
  for (const files of [[cwd], [join(cwd, 'nowhere')], [out, join(cwd, 'd.aux')]])
    await expect(open(files)).rejects.toMatchObject({ code: 'nothing-to-view' });
});

test('a port that is taken is one clear error', async () => {
  const bench = await open([(await placed()).out]);
  const server = await bench.listen(0);
  await expect(bench.listen(Number(new URL(server.url).port))).rejects.toMatchObject({ code: 'bad-port' });
  await server.close();
});

import { NetlistEditor } from '@cellwright/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { cellsOf, connections, edited, EDITS } from '../../../../test/support/netlists.js';
import { readWith, saved } from '../../../../test/support/readers.js';
import { DEF, LEFS } from '../../../../test/support/silicon.js';
import plugin from '../src/index.js';

const open = (def: string) => readWith([plugin], saved({ ...LEFS, 'chip.def': def }));

const PLAIN = DEF.replace('( * VSS ) + USE GROUND', '( * Y )')
  .replace('( u1/a Y ) ', '')
  .replace('g u1/*', 'g u1/a c')
  .replace('VDD ( * VDD )', 'VDD ( c VDD ) ( ram VDD )');

test.each([
  ['a DEF', PLAIN],
  [
    'a DEF with other characters and line ends',
    PLAIN.replace('DESIGN', 'DIVIDERCHAR "|" ; BUSBITCHARS "<>" ; DESIGN')
      .replace(/u1\//g, 'u1|')
      .replace(/\[(\d)\]/g, '<$1>')
      .replaceAll('\n', '\r\n'),
  ],
])('any edits of %s are read back', async (_, def) => {
  const read = await open(def);
  const holds = fc.asyncProperty(EDITS, async (edits) => {
    const after = edited(read, edits);
    const text = await read.write(after.placement, after.design);
    const back = await open(text);
    expect(connections(back.design)).toEqual(connections(after.design));
    expect(cellsOf(back)).toEqual(cellsOf(after));
    const { names } = back.design.cells;
    expect(back.design.special!.nets[0].pins.filter(({ cell }) => !names.includes(cell))).toEqual([]);
    expect(text).toMatch(`NETS ${after.design.nets.count} ;`);
  });
  await fc.assert(holds, { seed: 1, numRuns: 60 });
});

const UNROUTED = DEF.replace(/ \+ ROUTED m2.*v12/, '');

test.each<[string, (editor: NetlistEditor) => unknown, (def: string) => string]>([
  ['a new master', (editor) => editor.swapMaster(0, 'BUF'), (def) => def.replace('u1/a INV', 'u1/a BUF')],
  [
    'a pin on another net',
    (editor) => editor.connect(0, 'A', 1),
    (def) => def.replace(' ( u1/a A )', '').replace(' + WEIGHT 4', '\n  ( u1/a A )\n  ( PIN out )$&'),
  ],
  [
    'a new net',
    (editor) => editor.addNet('extra'),
    (def) => def.replace('\nNETS 3', '\nNETS 4').replace('END NETS', '- extra ;\n$&'),
  ],
  [
    'a cell less',
    (editor) => editor.removeCell(2),
    (def) => def.replace('99999999999', '4').replace('- c TALL ;\n', ''),
  ],
])('%s changes no other byte', async (_, edit, expected) => {
  const read = await open(UNROUTED);
  const editor = new NetlistEditor(read.design, read.placement);
  edit(editor);
  const { design, placement } = editor.commit();
  expect(await read.write(placement, design)).toBe(expected(UNROUTED));
});

test('a cell without a master is refused', async () => {
  const read = await open(UNROUTED);
  const editor = new NetlistEditor(read.design, read.placement);
  editor.addCell({ name: 'bare', width: 200, height: 2000 });
  const { design, placement } = editor.commit();
  await expect(read.write(placement, design)).rejects.toMatchObject({ code: 'unwritable-edit' });
});

test('a stored run with the first index of the text is written alike', async () => {
  const read = await open(DEF);
  const { special, ...design } = read.design;
  const ports = new Map(
    [...design.ports!].map(([cell, { direction, shapes }]) => [cell, { direction, shapes }]),
  );
  const state = { placement: read.placement, artifacts: { lefdef: { version: 1, text: Buffer.from(DEF) } } };
  const old = { ...design, ports, nets: { ...design.nets, use: undefined } };
  const { files } = await read.session.writeBack({ ...read, design: old, state });
  expect([special!.nets.length, String(files[0].content)]).toEqual([1, DEF]);
});

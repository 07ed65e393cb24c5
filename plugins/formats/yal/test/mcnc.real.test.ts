import { fileURLToPath } from 'node:url';
import { cellRect, cellsWhere, coreRect, overlaps } from '@cellwright/model';
import { expect, test } from 'vitest';
import { open } from './support/open.js';

const file = (name: string) =>
  fileURLToPath(new URL(`../../../../../shared/benchmarks/mcnc-yal/${name}/${name}.yal`, import.meta.url));

// Cells and pads as the literature counts them.
test.each([
  ['fract', 125, 24],
  ['primary1', 752, 81],
  ['struct', 1888, 64],
  ['primary2', 2907, 107],
  ['biomed', 6417, 97],
  ['ami33', 33, 42],
])('%s has its cells, and its pads stand apart', async (name, movable, fixed) => {
  const { design, state } = await open([file(name)]);
  const pads = [...cellsWhere(design, (cell) => design.cells.fixed[cell] > 0)];
  expect([design.cells.count - pads.length, pads.length]).toEqual([movable, fixed]);
  const boxes = [coreRect(design), ...pads.map((cell) => cellRect(design, state.placement, cell))];
  expect(boxes.filter((box, at) => boxes.slice(0, at).some((other) => overlaps(box, other)))).toEqual([]);
});

test('primary1 gets the rows and the pins of its Bookshelf translation', async () => {
  const { design } = await open([file('primary1')], { rows: 17, whitespace: 0.02 });
  expect(coreRect(design)).toEqual({ x0: 0, y0: 75, x1: 4810, y1: 5025 });
  expect([design.nets.count, design.pins.count]).toEqual([904, 2941]);
});

test('the copy of industry2 in which a stretch is overwritten is refused where the damage starts', async () => {
  await expect(open([file('industry2')])).rejects.toMatchObject({ code: 'too-many-signals', line: 6663 });
});

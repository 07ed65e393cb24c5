import { checkPlacement, copyPlacement, DesignBuilder, hpwl, movableCells } from '@cellwright/design';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { moveTallCells, negotiatePlaces } from '../src/index.js';

const always = async () => true;
const rowsOf = (count, sites) =>
  Array.from({ length: count }, (_, row) => ({ x: 0, y: 4 * row, height: 4, siteWidth: 1, sites }));

it('parts cells of three heights from anywhere, round a blockage, and moving them keeps that legal', async () => {
  const cell = fc.record({
    width: fc.integer({ min: 1, max: 5 }),
    height: fc.constantFrom(4, 4, 8, 12),
    x: fc.double({ min: -5, max: 35, noNaN: true }),
    y: fc.double({ min: -5, max: 45, noNaN: true }),
  });
  const parts = async (cells) => {
    const builder = new DesignBuilder();
    cells.forEach((spec, at) => builder.addCell({ name: `c${at}`, ...spec }));
    for (let at = 1; at < cells.length; at++) {
      builder.addNet(`n${at}`);
      for (const end of [at, at >> 1]) builder.addPin({ cell: end });
    }
    const blockages = [{ kind: 'hard', x0: 12, y0: 12, x1: 18, y1: 24 }];
    const { design, placement } = builder.build({ rows: rowsOf(10, 30), blockages });
    const legal = copyPlacement(placement);
    expect(await negotiatePlaces(design, legal, movableCells(design), blockages, always)).toBe(0);
    expect(checkPlacement(design, legal)).toEqual([]);
    const moved = await moveTallCells(design, legal, always);
    expect(checkPlacement(design, moved)).toEqual([]);
    expect(hpwl(design, moved)).toBeLessThanOrEqual(hpwl(design, legal) + 1e-9);
  };
  await fc.assert(fc.asyncProperty(fc.array(cell, { minLength: 1, maxLength: 25 }), parts), {
    seed: 1,
    numRuns: 40,
  });
});

it('takes a tall cell across the core to its pad, and moves the cell that was there', async () => {
  const builder = new DesignBuilder();
  const tall = builder.addCell({ name: 'tall', x: 26, y: 8, width: 3, height: 8 });
  builder.addCell({ name: 'squatter', x: 0, y: 0, width: 3, height: 4 });
  const pad = builder.addCell({ name: 'pad', x: 0, y: 0, width: 0, height: 0, fixed: true });
  builder.addNet('n');
  for (const cell of [tall, pad]) builder.addPin({ cell });
  const { design, placement } = builder.build({ rows: rowsOf(4, 30) });
  const moved = await moveTallCells(design, placement, always);
  expect([moved.x[tall], moved.y[tall]]).toEqual([0, 0]);
  expect(checkPlacement(design, moved)).toEqual([]);
});

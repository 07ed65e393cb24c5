import { Random } from '@cellwright/kernel';
import { sampleDesign } from '@cellwright/testkit';
import { expect, test } from 'vitest';
import {
  CellCentres,
  detailModel,
  Exchanges,
  freeSegments,
  obstacleRects,
  RowSupply,
  sharedArea,
  splitRect,
  weightedHpwl,
} from '@cellwright/model';

test('the supply of a box is its overlap with the free segments, and cuts divide it as asked', () => {
  const { design, placement } = sampleDesign({ cells: 200, obstacles: 4, subrows: true });
  const [supply, random] = [new RowSupply(design, placement), new Random(1)];
  const segments = freeSegments(design, obstacleRects(design, placement));
  const { core } = supply;
  for (let trial = 0; trial < 50; trial++) {
    const [x0, y0] = [random.between(core.x0 - 9, core.x1), random.between(core.y0 - 9, core.y1)];
    const rect = { x0, y0, x1: x0 + random.between(0, 99), y1: y0 + random.between(0, 99) };
    const area = segments.reduce((sum, segment) => sum + sharedArea(segment, rect), 0);
    expect(supply.area(rect)).toBeCloseTo(area, 6);
    const [axis, share] = [random.int(2) as 0 | 1, random.next()];
    const [before] = splitRect(rect, axis, supply.cutAt(rect, axis, share));
    expect(Math.abs(supply.area(before) - share * area)).toBeLessThanOrEqual(1e-4 * area + 1e-9);
  }
});

test('cells spread over the area that they fill have the same density on either side of it', () => {
  const { design, placement } = sampleDesign({ cells: 400, utilisation: 0.4, rowGaps: true });
  const centres = new CellCentres(design, placement);
  const rect = centres.areaFilledTo(0.8);
  const total = centres.areaOf(centres.movable);
  expect(total / centres.supply.area(rect)).toBeCloseTo(0.8, 2);
  centres.settle(centres.movable, rect);
  const line = centres.supply.cutAt(rect, 0, 0.3);
  expect(centres.areaOf(centres.movable.filter((cell) => centres.at[0][cell] < line)) / total).toBeCloseTo(
    0.3,
    1,
  );
});

test.each([0.7, 0.97])('random exchanges keep a layout legal at utilisation %f', (utilisation) => {
  const { design, placement } = sampleDesign({ cells: 60, start: 'legal', utilisation });
  const [model, random] = [detailModel(design, placement), new Random(1)];
  const { layout, moves, boxes } = model;
  const exchanges = new Exchanges(model);
  const anyCell = () => layout.cells[random.int(layout.cells.length)];
  let pushes = 0;
  for (let step = 0; step < 4000; step++) {
    const [a, b] = [anyCell(), anyCell()];
    const fits =
      step % 2
        ? exchanges.swap(a, b)
        : exchanges.move(a, layout.segment[b], layout.site[b] + random.int(9) - 4);
    if (!fits) continue;
    if (moves.count > 2) pushes++;
    moves.commit();
    layout.check();
  }
  expect(pushes).toBeGreaterThan(100);
  expect(boxes.total).toBeCloseTo(weightedHpwl(design, layout.placement), 4);
});

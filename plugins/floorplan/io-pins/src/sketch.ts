import type { Random } from '@cellwright/kernel';
import {
  cellsWhere,
  copyPlacement,
  coreRect,
  groupByKey,
  isPlaced,
  netDegree,
  rectArea,
  risingOrder,
} from '@cellwright/model';
import type { Design, Placement, Rect } from '@cellwright/model';

const ROUNDS = 40;
const SWEEPS = 12;
/** A larger net says little about who belongs together. */
const MAX_DEGREE = 64;

/**
 * The placement, with a rough guess for each movable cell that has no position: cells are drawn to the middles
 * of their nets, and spread evenly over the core again, in turns. It shows which ports belong side by side.
 */
export async function sketchPlacement(
  design: Design,
  placement: Placement,
  random: Random,
  proceed: () => Promise<boolean>,
): Promise<Placement> {
  const loose = cellsWhere(design, (cell) => !design.cells.fixed[cell] && !isPlaced(placement, cell));
  if (loose.length === 0) return placement;
  const sketch = copyPlacement(placement);
  const { x0, y0, x1, y1 } = areaToFill(design, placement, loose);
  const axes: Axis[] = [
    { values: sketch.x, low: x0, high: x1 },
    { values: sketch.y, low: y0, high: y1 },
  ];
  for (const { values, low, high } of axes)
    for (const cell of loose) values[cell] = low + random.next() * (high - low);
  const middles = new Float64Array(design.nets.count);
  for (let round = 0; round < ROUNDS && (await proceed()); round++) {
    for (const { values } of axes)
      for (let sweep = 0; sweep < SWEEPS; sweep++) contract(design, loose, values, middles);
    spreadEvenly(loose, axes[round % 2], axes[1 - (round % 2)]);
  }
  return sketch;
}

/** A core with this many times the area of its cells has room to spare. They then fill this much of a corner. */
const ROOMY = 1.8;
const CORNER_FILL = 0.85;

/**
 * Cells that leave much of the core empty gather in one place, and with nothing else to hold them that should be a
 * corner, where two edges of the die are near.
 */
function areaToFill(design: Design, placement: Placement, loose: Int32Array): Rect {
  const { width, height } = design.cells;
  const core = coreRect(design);
  const area = loose.reduce((sum, cell) => sum + width[cell] * height[cell], 0);
  const held = design.pins.cell.some((cell) => isPlaced(placement, cell));
  if (held || design.regions.length > 0 || !(area > 0) || ROOMY * area > rectArea(core)) return core;
  const wide = Math.min(
    core.x1 - core.x0,
    Math.max(Math.sqrt(area / CORNER_FILL), area / CORNER_FILL / (core.y1 - core.y0)),
  );
  return { ...core, x1: core.x0 + wide, y1: core.y0 + area / CORNER_FILL / wide };
}

interface Axis {
  readonly values: Float64Array;
  readonly low: number;
  readonly high: number;
}

function contract(design: Design, loose: Int32Array, values: Float64Array, middles: Float64Array): void {
  const { cells, nets, pins } = design;
  for (let net = 0; net < nets.count; net++) {
    let sum = 0;
    let count = 0;
    const end = netDegree(design, net) > MAX_DEGREE ? 0 : nets.pinStart[net + 1];
    for (let pin = nets.pinStart[net]; pin < end; pin++) {
      const value = values[pins.cell[pin]];
      if (Number.isNaN(value)) continue;
      sum += value;
      count++;
    }
    middles[net] = count > 1 ? sum / count : NaN;
  }
  for (const cell of loose) {
    let sum = 0;
    let count = 0;
    for (let at = cells.pinStart[cell]; at < cells.pinStart[cell + 1]; at++) {
      const middle = middles[pins.net[cells.pins[at]]];
      if (Number.isNaN(middle)) continue;
      sum += middle;
      count++;
    }
    if (count > 0) values[cell] = sum / count;
  }
}

/** Deals the cells into equal strips by their order along one axis, and spaces each strip out along the other. */
function spreadEvenly(loose: Int32Array, first: Axis, second: Axis): void {
  const orderAlong = ({ values }: Axis): Int32Array => {
    const own = Float64Array.from(loose, (cell) => values[cell]);
    return risingOrder(
      own,
      own.reduce((a, b) => Math.min(a, b)),
      own.reduce((a, b) => Math.max(a, b)),
    );
  };
  const put = ({ values, low, high }: Axis, item: number, rank: number, count: number): void => {
    values[loose[item]] = low + ((rank + 0.5) / count) * (high - low);
  };
  const strips = Math.ceil(Math.sqrt(loose.length) / 4);
  const stripOf = new Int32Array(loose.length);
  orderAlong(first).forEach((item, rank) => {
    stripOf[item] = (rank * strips) / loose.length;
    put(first, item, rank, loose.length);
  });
  const order = orderAlong(second);
  const { start, items } = groupByKey(
    order.map((item) => stripOf[item]),
    strips,
  );
  for (let strip = 0; strip < strips; strip++) {
    const members = items.subarray(start[strip], start[strip + 1]);
    members.forEach((at, rank) => put(second, order[at], rank, members.length));
  }
}

import type { Design } from './design.js';
import { orientedX, orientedY } from './orientation.js';
import { pinX, pinY, placedHeight, placedWidth } from './placement.js';
import type { Placement } from './placement.js';

/** Half the perimeter of the box round a net's placed pins, in design coordinates. */
export function netHpwl(design: Design, placement: Placement, net: number): number {
  let left = Infinity;
  let right = -Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
    const x = pinX(design, placement, pin);
    const y = pinY(design, placement, pin);
    if (!Number.isFinite(x + y)) continue;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < bottom) bottom = y;
    if (y > top) top = y;
  }
  return left <= right && bottom <= top ? right - left + (top - bottom) : 0;
}

/** Unweighted half-perimeter wirelength of the whole design, in reported units. */
export function hpwl(design: Design, placement: Placement): number {
  return totalHpwl(design, placement) / design.units.scale;
}

/** What the optimisers minimise: HPWL with each net's weight, in design coordinates. */
export function weightedHpwl(design: Design, placement: Placement): number {
  return totalHpwl(design, placement, design.nets.weight);
}

/** The sum of `netHpwl`, to the bit. With the cells' centres side by side, a pin costs one cache miss and not four. */
function totalHpwl(design: Design, placement: Placement, weight?: Float64Array): number {
  const { cell, dx, dy } = design.pins;
  const { count, pinStart } = design.nets;
  const centres = centresOf(design, placement);
  let total = 0;
  for (let net = 0; net < count; net++) {
    let left = Infinity;
    let right = -Infinity;
    let bottom = Infinity;
    let top = -Infinity;
    for (let pin = pinStart[net], end = pinStart[net + 1]; pin < end; pin++) {
      const orientation = placement.orientation[cell[pin]];
      const x = centres[2 * cell[pin]] + orientedX(orientation, dx[pin], dy[pin]);
      const y = centres[2 * cell[pin] + 1] + orientedY(orientation, dx[pin], dy[pin]);
      if (!Number.isFinite(x + y)) continue;
      if (x < left) left = x;
      if (x > right) right = x;
      if (y < bottom) bottom = y;
      if (y > top) top = y;
    }
    if (left <= right) total += (weight ? weight[net] : 1) * (right - left + (top - bottom));
  }
  return total;
}

function centresOf(design: Design, placement: Placement): Float64Array {
  const centres = new Float64Array(2 * design.cells.count);
  for (let cell = 0; cell < design.cells.count; cell++) {
    centres[2 * cell] = placement.x[cell] + placedWidth(design, placement, cell) / 2;
    centres[2 * cell + 1] = placement.y[cell] + placedHeight(design, placement, cell) / 2;
  }
  return centres;
}

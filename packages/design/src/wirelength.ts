import type { Design } from './design.js';
import { pinX, pinY } from './placement.js';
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
  let total = 0;
  for (let net = 0; net < design.nets.count; net++) total += netHpwl(design, placement, net);
  return total / design.units.scale;
}

/** What the optimisers minimise: HPWL with each net's weight, in design coordinates. */
export function weightedHpwl(design: Design, placement: Placement): number {
  return design.nets.weight.reduce((sum, weight, net) => sum + weight * netHpwl(design, placement, net), 0);
}

import type { Random } from '@cellwright/kernel';
import { clamp } from '@cellwright/model';
import type { Lattice } from './lattice.js';

const STEPS = 40;
/** Each move is measured against every block, so this bounds the pairs looked at in one step. */
const WORK_PER_STEP = 1e6;
const SWAP_SHARE = 0.2;

/**
 * For macros so tangled that no small change of their relations makes them fit: anneals their targets, with
 * shifts and swaps, towards less overlap. `boldness`, up to 1, sets how far it may stray from where they were.
 */
export function untangle({ axes, macros, count }: Lattice, boldness: number, random: Random): void {
  const [x, y] = axes;
  const home = axes.map(({ target }) => target.slice());
  const area = (block: number): number => x.size[block] * y.size[block];
  const extent = axes.map(({ low, high, size }) => high[0] + size[0] - low[0]);

  const cost = (block: number): number => {
    let shared = 0;
    for (let other = 0; other < count; other++) {
      const wide =
        Math.min(x.target[block] + x.size[block], x.target[other] + x.size[other]) -
        Math.max(x.target[block], x.target[other]);
      if (wide <= 0 || other === block) continue;
      const tall =
        Math.min(y.target[block] + y.size[block], y.target[other] + y.size[other]) -
        Math.max(y.target[block], y.target[other]);
      if (tall > 0) shared += wide * tall;
    }
    const strayed =
      Math.abs(x.target[block] - home[0][block]) / extent[0] +
      Math.abs(y.target[block] - home[1][block]) / extent[1];
    return shared + (1 - boldness) * 0.2 * area(block) * strayed;
  };
  /** Moves a block, and returns what that added to the cost. */
  const move = (block: number, to: readonly number[]): number => {
    const before = cost(block);
    axes.forEach(
      ({ target, low, high }, along) =>
        (target[block] = clamp(Math.round(to[along]), low[block], high[block])),
    );
    return cost(block) - before;
  };
  const where = (block: number): number[] => [x.target[block], y.target[block]];

  const meanArea = macros.reduce((sum, _, block) => sum + area(block), 0) / macros.length;
  const moves = Math.min(400 * macros.length, WORK_PER_STEP / count);
  for (let step = 0; step < STEPS; step++) {
    const temperature = boldness * 0.3 * meanArea * 0.85 ** step;
    for (let trial = 0; trial < moves; trial++) {
      const [a, b] = [random.int(macros.length), random.int(macros.length)];
      const [fromA, fromB] = [where(a), where(b)];
      const reach = boldness * random.next() ** 3;
      const change =
        a !== b && random.next() < SWAP_SHARE
          ? move(a, fromB) + move(b, fromA)
          : move(
              a,
              fromA.map((edge, along) => edge + random.between(-1, 1) * (1 + reach * extent[along])),
            );
      if (change <= -temperature * Math.log(random.next())) continue;
      axes.forEach(({ target }, along) => ([target[b], target[a]] = [fromB[along], fromA[along]]));
    }
  }
}

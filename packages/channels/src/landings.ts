import { clamp } from '@cellwright/model';
import type { RoutingRules, Shape } from '@cellwright/model';
import type { Approach } from './access.js';

/** A way down onto a pin that lies inside its cell. */
export interface Landing extends Approach {
  /** What it keeps for itself along x: the column, the jog from there to the via, and half the spacing on each side. */
  readonly left: number;
  readonly right: number;
}

/** The metal of one pin and of the rest of its cell, which is `columns` wide. */
interface Surroundings {
  readonly own: readonly Shape[];
  readonly foreign: readonly Shape[];
  readonly columns: number;
}

const EPSILON = 1e-6;
const MAX_SEARCH_STEPS = 20_000;

/**
 * The vias on the pin that keep their distance from the cell's other metal, those nearest to a column first.
 * The jog from the column is at most `reach` pitches long.
 */
export function landings({ own, foreign, columns }: Surroundings, rules: RoutingRules, reach = 1): Landing[] {
  const { columnPitch: pitch, layers, cuts, branchLayer } = rules;
  const room = layers[branchLayer].width + layers[branchLayer].spacing;
  const play = (pitch - room) / 2;
  const found: (Landing & { rank: number })[] = [];
  for (const shape of own) {
    const layer = layers.findIndex(({ name }) => name === shape.layer);
    const stack = [...layers.keys()].filter((at) => (at - layer) * (at - branchLayer) <= 0);
    const halfOn = (at: number): number =>
      Math.max(cuts[at]?.padSize ?? 0, at > layer ? cuts[at - 1].padSize : 0) / 2;
    const isClear = (x: number, y: number): boolean =>
      stack.every((at) => {
        const [half, { name, spacing }] = [halfOn(at), layers[at]];
        const inside =
          at === layer &&
          x - half >= shape.x0 &&
          x + half <= shape.x1 &&
          y - half >= shape.y0 &&
          y + half <= shape.y1;
        const gapTo = ({ x0, y0, x1, y1 }: Shape): number =>
          Math.hypot(Math.max(0, x0 - x - half, x - half - x1), Math.max(0, y0 - y - half, y - half - y1));
        const fromEdge = Math.min(x, columns * pitch - x) - half;
        return (
          inside ||
          (fromEdge >= spacing / 2 - EPSILON &&
            foreign.every((other) => other.layer !== name || gapTo(other) >= spacing - EPSILON))
        );
      });
    const [xs, ys] = [core(shape.x0, shape.x1, halfOn(layer)), core(shape.y0, shape.y1, halfOn(layer))];
    for (let column = 0; column < columns; column++) {
      const centre = (column + 0.5) * pitch;
      const within = clamp(centre, xs[0], xs[1]);
      const touching = clamp(centre, shape.x0, shape.x1);
      for (const x of new Set([within, touching, clamp(touching, centre - play, centre + play)])) {
        const [left, right] = [Math.min(x, centre) - room / 2, Math.max(x, centre) + room / 2];
        if (
          x < shape.x0 ||
          x > shape.x1 ||
          Math.abs(x - centre) > reach * pitch ||
          left < 0 ||
          right > columns * pitch
        )
          continue;
        const y = [...ys, Math.round((ys[0] + ys[1]) / 2)].find(
          (at) => at >= shape.y0 && at <= shape.y1 && isClear(x, at),
        );
        const known = found.some((one) => one.column === column && one.contact.x === x);
        // A via that is partly off its pin is a last resort.
        if (y !== undefined && !known)
          found.push({
            column,
            contact: { x, y, layer },
            left,
            right,
            rank: right - left + (x === within ? 0 : pitch),
          });
      }
    }
  }
  return found.sort((a, b) => a.rank - b.rank);
}

/** Whether a branch in the column would come too near to the landing. */
export function blocks(
  { left, right }: Landing,
  column: number,
  { columnPitch, layers, branchLayer }: RoutingRules,
): boolean {
  const [centre, half] = [
    (column + 0.5) * columnPitch,
    (layers[branchLayer].width + layers[branchLayer].spacing) / 2,
  ];
  return Math.min(right, centre + half) - Math.max(left, centre - half) > EPSILON;
}

/** Where the centre of a pad may be for the pad to lie within a span, or else to be flush with one of its ends. */
function core(low: number, high: number, half: number): [number, number] {
  return [Math.min(low + half, high - half), Math.max(low + half, high - half)];
}

/** Whether two landings, each with its whole column, come too near. */
export function crowd(a: Landing, b: Landing): boolean {
  return Math.min(a.right, b.right) - Math.max(a.left, b.left) > EPSILON;
}

/** One choice a pin such that no two clash, by backtracking; failing that, for as many pins as it can. */
export function assignChoices<Choice>(
  choices: readonly (readonly Choice[])[],
  clash: (a: Choice, b: Choice) => boolean,
): (Choice | undefined)[] {
  const order = [...choices.keys()].sort((a, b) => choices[a].length - choices[b].length);
  const chosen: (Choice | undefined)[] = choices.map(() => undefined);
  let best = chosen.slice();
  let fewest = Infinity;
  let steps = 0;
  const search = (depth: number, claimed: readonly Choice[], missed: number): void => {
    if (missed >= fewest || (++steps > MAX_SEARCH_STEPS && fewest < Infinity)) return;
    if (depth === order.length) {
      best = chosen.slice();
      fewest = missed;
      return;
    }
    for (const choice of [...choices[order[depth]], undefined]) {
      if (choice && claimed.some((other) => clash(other, choice))) continue;
      chosen[order[depth]] = choice;
      search(depth + 1, choice ? [...claimed, choice] : claimed, missed + (choice ? 0 : 1));
    }
  };
  search(0, [], 0);
  return best;
}

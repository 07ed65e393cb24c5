import type { Rect, RoutingRules, Shape } from '@cellwright/model';
import type { PinAccess } from './access.js';
import { assignChoices, landings } from './landings.js';
import type { Landing } from './landings.js';

/** A way out of a crowded cell: from a landing to the channel below, to the one above, or to both. */
export interface Escape extends PinAccess {
  readonly landing: Landing;
  /** Its metal on the branch layer, with half the spacing round it. */
  readonly claims: readonly Rect[];
}

/** A pin that lies inside its cell, and the metal that is not its own. */
export interface InnerPin {
  readonly own: readonly Shape[];
  readonly foreign: readonly Shape[];
}

const EPSILON = 1e-6;
/** How many columns a wire may step aside before it leaves the cell. */
const REACH = 3;

/**
 * For a cell whose pins cannot each have a whole column. Two of them may then share one, the lower pin leaving
 * downwards and the upper one upwards. The `closed` columns belong to other pins.
 */
export function assignEscapes(
  pins: readonly InnerPin[],
  { columns, closed }: { columns: number; closed: readonly number[] },
  rules: RoutingRules,
): (Escape | undefined)[] {
  const { name, spacing } = rules.layers[rules.branchLayer];
  const choices = pins.map(({ own, foreign }) => {
    const obstacles = [
      ...foreign.filter(({ layer }) => layer === name).map((shape) => grown(shape, spacing / 2)),
      ...closed.map((column) => branch(column, -Infinity, Infinity, rules)),
    ];
    const found = own
      .flatMap((shape) => landings({ own: [shape], foreign, columns }, rules, REACH))
      .sort((a, b) => a.right - a.left - (b.right - b.left));
    return [
      ...found.map((landing) => escapeOf(landing, { below: landing, above: landing }, rules)),
      ...found.flatMap((landing) => [
        escapeOf(landing, { below: landing }, rules),
        escapeOf(landing, { above: landing }, rules),
      ]),
    ].filter(({ claims }) => !meet(claims, obstacles));
  });
  return assignChoices(choices, (a, b) => meet(a.claims, b.claims));
}

function escapeOf(landing: Landing, access: PinAccess, rules: RoutingRules): Escape {
  const { left, right, column, contact } = landing;
  const half = halfRoom(rules);
  const jog = { x0: left, y0: contact.y - half, x1: right, y1: contact.y + half };
  const run = branch(column, access.below ? -Infinity : jog.y0, access.above ? Infinity : jog.y1, rules);
  return { ...access, landing, claims: [jog, run] };
}

function branch(column: number, y0: number, y1: number, rules: RoutingRules): Rect {
  const centre = (column + 0.5) * rules.columnPitch;
  return { x0: centre - halfRoom(rules), y0, x1: centre + halfRoom(rules), y1 };
}

function halfRoom({ layers, branchLayer }: RoutingRules): number {
  return (layers[branchLayer].width + layers[branchLayer].spacing) / 2;
}

function grown({ x0, y0, x1, y1 }: Rect, by: number): Rect {
  return { x0: x0 - by, y0: y0 - by, x1: x1 + by, y1: y1 + by };
}

function meet(some: readonly Rect[], others: readonly Rect[]): boolean {
  return some.some((a) =>
    others.some(
      (b) =>
        Math.min(a.x1, b.x1) - Math.max(a.x0, b.x0) > EPSILON &&
        Math.min(a.y1, b.y1) - Math.max(a.y0, b.y0) > EPSILON,
    ),
  );
}

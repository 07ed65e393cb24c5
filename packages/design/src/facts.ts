import type { Layout } from './artifact.js';
import type { Design } from './design.js';
import { checkPlacement } from './legality.js';
import { copyPlacement, isPlaced } from './placement.js';
import type { Placement } from './placement.js';
import { describeViolations } from './violations.js';

/** A copy of each design's latest legal placement. A flow asks twice about most: after one stage, and before the next. */
const lastLegal = new WeakMap<Design, Placement>();

function whyIllegal({ design, placement }: Layout): string | undefined {
  const known = lastLegal.get(design);
  if (known && samePlacement(known, placement)) return undefined;
  const cause = describeViolations(checkPlacement(design, placement)) || undefined;
  if (!cause) lastLegal.set(design, copyPlacement(placement));
  return cause;
}

function samePlacement(a: Placement, b: Placement): boolean {
  for (let cell = 0; cell < a.x.length; cell++) {
    if (a.x[cell] !== b.x[cell] || a.y[cell] !== b.y[cell] || a.orientation[cell] !== b.orientation[cell])
      return false;
  }
  return true;
}

/** Each says why its fact does not hold, or nothing when it does. */
const LAYOUT_FACTS = {
  rows: ({ design }) => (design.rows.length > 0 ? undefined : 'the design has no rows'),
  'global-placement': ({ design: { cells }, placement }) => {
    const cell = cells.fixed.findIndex((fixed, index) => !fixed && !isPlaced(placement, index));
    return cell < 0 ? undefined : `cell "${cells.names[cell]}" has no position`;
  },
  'legal-placement': whyIllegal,
} satisfies Record<string, (layout: Layout) => string | undefined>;

/**
 * Something that a stage requires or provides. The named ones are judged from the layout itself. Any other name
 * holds when there is an artifact of that name.
 */
export type Fact = keyof typeof LAYOUT_FACTS | (string & {});

/** Why the layout lacks the fact, or undefined if it has it. */
export function whyMissing(fact: Fact, layout: Layout): string | undefined {
  if (Object.hasOwn(LAYOUT_FACTS, fact)) return LAYOUT_FACTS[fact as keyof typeof LAYOUT_FACTS](layout);
  return Object.hasOwn(layout.artifacts, fact) ? undefined : `there is no "${fact}" artifact`;
}

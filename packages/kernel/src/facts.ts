import { checkPlacement, describeViolations, isPlaced } from '@cellwright/design';
import type { Design } from '@cellwright/design';
import type { State } from './state.js';

/** Says why a fact does not hold, or nothing when it does. */
type Objection = (design: Design, state: State) => string | undefined;

const OBJECTIONS = {
  rows: (design) => (design.rows.length > 0 ? undefined : 'the design has no rows'),
  'global-placement': ({ cells }, { placement }) => {
    const cell = cells.fixed.findIndex((fixed, index) => !fixed && !isPlaced(placement, index));
    return cell < 0 ? undefined : `cell "${cells.names[cell]}" has no position`;
  },
  'legal-placement': (design, { placement }) =>
    describeViolations(checkPlacement(design, placement)) || undefined,
} satisfies Record<string, Objection>;

/**
 * Something that a stage requires or provides. The kernel judges the named ones from the layout itself.
 * Any other name holds when `state.artifacts` has an entry for it.
 */
export type Fact = keyof typeof OBJECTIONS | (string & {});

/** What stops holding when a stage moves cells, unless that stage provides it again. */
export const LOST_BY_MOVING: readonly Fact[] = ['legal-placement', 'global-routes', 'grid-routes', 'wires'];

export function objectionTo(fact: Fact, design: Design, state: State): string | undefined {
  if (Object.hasOwn(OBJECTIONS, fact)) return OBJECTIONS[fact as keyof typeof OBJECTIONS](design, state);
  return Object.hasOwn(state.artifacts, fact) ? undefined : `there is no "${fact}" artifact`;
}

/** The facts themselves, and those that follow from them. */
export function withImplied(facts: readonly Fact[]): readonly Fact[] {
  return facts.includes('legal-placement') ? [...facts, 'global-placement'] : facts;
}

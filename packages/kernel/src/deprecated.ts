import { whyMissing } from '@cellwright/design';
import type { Design, Fact } from '@cellwright/design';
import type { State } from './state.js';

/** @deprecated Use `whyMissing` from `@cellwright/model`. */
export function objectionTo(fact: Fact, design: Design, state: State): string | undefined {
  return whyMissing(fact, { design, ...state });
}

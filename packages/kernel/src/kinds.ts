import type { Fact } from '@cellwright/design';
import { SERVICE_KINDS } from './services.js';
import type { ServiceKind } from './services.js';

export interface KindRules {
  /** The defaults for a plugin that does not declare its own. */
  readonly requires: readonly Fact[];
  readonly provides: readonly Fact[];
  /** Whether it may return a placement. What depended on the old one then no longer holds. */
  readonly moves: boolean;
  /** Whether the flow is complete without it, so that it is skipped once time is up. */
  readonly optional: boolean;
}

export const NO_RULES = { requires: [], provides: [], moves: false, optional: false } as const;
const GLOBAL: readonly Fact[] = ['global-placement'];
const LEGAL: readonly Fact[] = ['legal-placement'];

/** The kinds that need no `defineKind`. */
export const STAGE_KINDS = {
  floorplanner: { ...NO_RULES, moves: true },
  'global-placer': { requires: ['rows'], provides: GLOBAL, moves: true, optional: false },
  refiner: { requires: ['rows', ...GLOBAL], provides: GLOBAL, moves: true, optional: true },
  legalizer: { requires: ['rows', ...GLOBAL], provides: LEGAL, moves: true, optional: false },
  'detailed-placer': { requires: ['rows', ...LEGAL], provides: LEGAL, moves: true, optional: true },
  editor: NO_RULES,
  'global-router': { ...NO_RULES, requires: LEGAL, provides: ['global-routes'] },
  'channel-router': { ...NO_RULES, requires: ['global-routes'], provides: ['wires'] },
  analyzer: NO_RULES,
  writer: NO_RULES,
} as const satisfies Record<string, KindRules>;

/** These two name the default kinds. A loaded plugin's `kind` may also be the name of one that it defines. */
export type StageKind = keyof typeof STAGE_KINDS;
export type PluginKind = 'reader' | StageKind | ServiceKind;

export const PLUGIN_KINDS: readonly PluginKind[] = [
  'reader',
  ...(Object.keys(STAGE_KINDS) as StageKind[]),
  ...SERVICE_KINDS,
];

export interface KindDefinition extends KindRules {
  readonly defines: 'kind';
  readonly name: string;
}

/** A fact by its name, or the definition of an artifact. */
export type FactReference = Fact | { readonly defines: 'artifact'; readonly name: string };

/** A new kind of stage, to give as a plugin's `kind`. */
export function defineKind(
  kind: Pick<KindDefinition, 'name'> &
    Partial<
      Pick<KindRules, 'moves' | 'optional'> & Record<'requires' | 'provides', readonly FactReference[]>
    >,
): KindDefinition {
  // `definePlugin` turns the references into names, and keeps their definitions.
  return { ...NO_RULES, ...kind, defines: 'kind' } as KindDefinition;
}

import type { ArtifactDefinition, Findings, Layout } from './artifact.js';
import type { Design } from './design.js';
import { checkGaps } from './gaps.js';
import { checkPlacement } from './legality.js';
import { STANDARD_ARTIFACTS } from './standard-artifacts.js';
import type { RoutingMeasures } from './wire-check.js';
import { hpwl } from './wirelength.js';

export interface Evaluation extends Findings {
  readonly legal: boolean;
  /** Unweighted, in the design's reported units. */
  readonly hpwl: number;
  /** Only of a layout that has channel wires. They are among the `measures` too. */
  readonly routing?: RoutingMeasures;
}

/** The one measurement that every result is judged by. A plugin's artifact can add faults, and remove none. */
export function evaluate(
  design: Design,
  { placement, artifacts }: Omit<Layout, 'design'>,
  definitions: readonly ArtifactDefinition[] = STANDARD_ARTIFACTS,
): Evaluation {
  const findings = definitions.flatMap((definition) => checked(definition, { design, placement, artifacts }));
  // Gaps bind the final layout only, so that no legalizer or detailed placer needs to know of them.
  const violations = [
    ...checkPlacement(design, placement),
    ...checkGaps(design, placement),
    ...findings.flatMap((found) => found.violations),
  ];
  // The first to name a measure has the last word, so no plugin's check replaces a standard one.
  const measures: Record<string, number> = Object.assign(
    {},
    ...findings.map((found) => found.measures).reverse(),
  );
  const caveats = findings.flatMap((found) => found.caveats ?? []);
  return {
    legal: violations.length === 0,
    hpwl: hpwl(design, placement),
    violations,
    ...(Object.keys(measures).length > 0 && { measures }),
    ...(caveats.length > 0 && { caveats }),
    ...('routing.tracks' in measures && { routing: channelMeasures(measures) }),
  };
}

function checked(definition: ArtifactDefinition, layout: Layout): Findings[] {
  const value = definition.of(layout);
  const found = value === undefined ? undefined : definition.check?.(value, layout);
  if (found === undefined) return [];
  return ['violations' in found ? found : { violations: found }];
}

function channelMeasures(measures: Readonly<Record<string, number>>): RoutingMeasures {
  const of = (name: keyof RoutingMeasures): number => measures[`routing.${name}`];
  return {
    opens: of('opens'),
    shorts: of('shorts'),
    spacing: of('spacing'),
    overCapacity: of('overCapacity'),
    tracks: of('tracks'),
    wirelength: of('wirelength'),
    vias: of('vias'),
  };
}

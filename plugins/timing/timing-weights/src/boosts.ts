import type { TimingEndpoint } from '@cellwright/kernel';
import { netDegree, netHpwl } from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';

/** In nanoseconds, for a design whose paths take no time. */
const LEAST_SOFTNESS = 1e-6;

/**
 * How much each endpoint's slack matters: fully if it fails, and the worst twice as much. The step between passing
 * and failing is rounded off, since the placer will move endpoints across it.
 */
export function urgencyOf(
  endpoints: readonly TimingEndpoint[],
  options: { readonly share: number; readonly softness: number },
): { weights: Float64Array; softness: number } {
  const slacks = Float64Array.from(endpoints, ({ slack }) => slack);
  const sorted = slacks.toSorted();
  const goal = Math.max(0, sorted[Math.floor(options.share * (sorted.length - 1))]);
  const latest = endpoints.reduce((most, { arrival }) => Math.max(most, arrival), 0);
  const softness = Math.max(LEAST_SOFTNESS, options.softness * latest);
  const depth = goal - sorted[0] + softness;
  const weights = slacks.map(
    (slack) => (1 + Math.max(0, goal - slack) / depth) / (1 + Math.exp((slack - goal) / softness)),
  );
  return { weights, softness };
}

/** A Steiner tree over many pins grows with the root of their number, for the same half perimeter. */
function wirePerHalfPerimeter(degree: number): number {
  return Math.max(1, 0.38 * Math.sqrt(degree) + 0.35);
}

/** Scales the gradients so that the weight added, times the nets' lengths, is `effort` times the whole length. */
export function boostsFrom(
  gradients: Float64Array,
  { design, placement }: PlacedDesign,
  { effort, limit }: { readonly effort: number; readonly limit: number },
): Float64Array {
  const costs = gradients.map(
    (gradient, net) => Math.max(0, gradient) * wirePerHalfPerimeter(netDegree(design, net)),
  );
  const lengths = costs.map((_, net) => netHpwl(design, placement, net));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const weighted = lengths.reduce((sum, length, net) => sum + length * costs[net], 0);
  return costs.map((cost) => (weighted > 0 ? Math.min(limit - 1, (effort * total * cost) / weighted) : 0));
}

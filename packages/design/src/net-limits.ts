import type { Design } from './design.js';

/** The name of the artifact that holds `NetLimits`. */
export const NET_LIMITS = 'net-limits';

/** By net: the half perimeter that it should not exceed, in design coordinates, or Infinity for no limit. */
export type NetLimits = Float64Array;

/** The limits that an earlier stage left among the artifacts, if any did. */
export function netLimitsOf(
  design: Design,
  artifacts: Readonly<Record<string, unknown>>,
): NetLimits | undefined {
  const limits = artifacts[NET_LIMITS];
  if (limits === undefined) return undefined;
  if (limits instanceof Float64Array && limits.length === design.nets.count) return limits;
  throw new TypeError(`The "${NET_LIMITS}" artifact must be a Float64Array with one entry for each net.`);
}

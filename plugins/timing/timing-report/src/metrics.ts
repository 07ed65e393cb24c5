import type { LimitViolation } from '@cellwright/model';
import type { Analysis } from './analysis.js';

const overLimit = (what: string) =>
  ({ unit: 'pins', better: 'lower', description: `Pins over ${what}.` }) as const;

export const METRICS = {
  'timing.wns': { unit: 'ns', better: 'higher', description: 'The worst slack, of either sign.' },
  'timing.tns': { unit: 'ns', better: 'higher', description: "The sum of the endpoints' negative slacks." },
  'timing.violating': { unit: 'endpoints', better: 'lower', description: 'Endpoints with negative slack.' },
  'timing.endpoints': {
    unit: 'endpoints',
    better: 'neither',
    description: 'Endpoints that are constrained.',
  },
  'timing.period': { unit: 'ns', better: 'neither', description: 'Of the first clock.' },
  'timing.hold': { unit: 'ns', better: 'higher', description: 'The worst hold slack, of either sign.' },
  'timing.holdTns': { unit: 'ns', better: 'higher', description: 'The sum of the negative hold slacks.' },
  'timing.holdViolating': { unit: 'endpoints', better: 'lower', description: 'Endpoints that fail hold.' },
  'timing.limits': overLimit('any limit'),
  'timing.slewLimits': overLimit('their limit of slew'),
  'timing.capacitanceLimits': overLimit('their limit of capacitance'),
  'timing.fanoutLimits': overLimit('their limit of fanout'),
  'timing.skew': {
    unit: 'ns',
    better: 'lower',
    description: "The widest spread of a propagated clock's latency.",
  },
  'timing.corners': {
    unit: 'corners',
    better: 'neither',
    description: 'How many were timed, if several were.',
  },
} as const;

/** What was not found, such as a slack where nothing is constrained, has no metric. */
export function metricsOf(
  { setup, hold, limits, skew, corners }: Analysis,
  period?: number,
): Record<string, number> {
  const late = setup.endpoints.length > 0 ? setup.summary : undefined;
  const early = hold?.endpoints.length ? hold.summary : undefined;
  const over = (kind: LimitViolation['kind']): number | undefined =>
    limits?.filter((limit) => limit.kind === kind).length;
  const all: Record<keyof typeof METRICS, number | undefined> = {
    'timing.wns': late?.wns,
    'timing.tns': late?.tns,
    'timing.violating': late?.violating,
    'timing.endpoints': setup.endpoints.length,
    'timing.period': period,
    'timing.hold': early?.wns,
    'timing.holdTns': early?.tns,
    'timing.holdViolating': early?.violating,
    'timing.limits': limits && new Set(limits.map(({ pin }) => pin)).size,
    'timing.slewLimits': over('slew'),
    'timing.capacitanceLimits': over('capacitance'),
    'timing.fanoutLimits': over('fanout'),
    'timing.skew': skew,
    'timing.corners': corners.length > 1 ? corners.length : undefined,
  };
  return Object.fromEntries(
    Object.entries(all).filter((entry): entry is [string, number] => entry[1] !== undefined),
  );
}

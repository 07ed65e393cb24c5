import type { TimingPath } from '@cellwright/kernel';
import { pinName, plainName } from '@cellwright/model';
import type { Design, LimitViolation } from '@cellwright/model';
import { formatCsv } from '@cellwright/text';
import type { Slacks } from './analysis.js';

export const shownPin = (design: Design, pin: number): string => plainName(pinName(design, pin));
export const rounded = (time: number, digits = 4): number => Number(time.toFixed(digits));

/** Every endpoint, worst first. `sign` is 1 where slack comes before the required time, and -1 for hold. */
export function formatSlacks(
  design: Design,
  endpoints: Slacks['endpoints'],
  corners: readonly string[],
  sign: number,
): string {
  const several = corners.length > 1;
  const rows = endpoints
    .toSorted((a, b) => a.slack - b.slack || a.pin - b.pin)
    .map(({ pin, slack, arrival, corner = 0 }) => [
      shownPin(design, pin),
      ...[slack, arrival, arrival + sign * slack].map((time) => rounded(time, 6)),
      ...(several ? [corners[corner]] : []),
    ]);
  return formatCsv([
    ['endpoint', 'slack_ns', 'arrival_ns', 'required_ns', ...(several ? ['corner'] : [])],
    ...rows,
  ]);
}

const LIMIT_UNITS = { slew: 'ns', capacitance: 'pF', fanout: 'loads' };

/** The furthest over its limit first. */
export function limitRows(design: Design, limits: readonly LimitViolation[]): (string | number)[][] {
  return limits
    .toSorted((a, b) => b.value * a.limit - a.value * b.limit || a.pin - b.pin)
    .map(({ pin, kind, value, limit }) => [
      shownPin(design, pin),
      kind,
      rounded(value, 6),
      rounded(limit, 6),
      LIMIT_UNITS[kind],
    ]);
}

export function formatLimits(design: Design, limits: readonly LimitViolation[]): string {
  return formatCsv([['pin', 'kind', 'value', 'limit', 'unit'], ...limitRows(design, limits)]);
}

export const STEP_HEADER = ['Pin', 'Cell type', 'Edge', 'Delay (ns)', 'Arrival (ns)'];

export function stepsOf(design: Design, { pins, arrivals, rising }: TimingPath): (string | number)[][] {
  return pins.map((pin, at) => [
    shownPin(design, pin),
    design.library.masters[design.cells.master[design.pins.cell[pin]]]?.name ?? 'port',
    rising[at] ? 'rise' : 'fall',
    rounded(arrivals[at] - (arrivals[at - 1] ?? 0)),
    rounded(arrivals[at]),
  ]);
}

/** The worst paths, pin by pin. */
export function formatPaths(design: Design, paths: Slacks['paths'], corners: readonly string[]): string {
  const time = (value: string | number): string => Number(value).toFixed(4).padStart(9);
  const listings = paths.map((path, index) => {
    const steps = stepsOf(design, path).map(
      ([pin, type, edge, delay, arrival]) => `${time(delay)}${time(arrival)}  ${edge}  ${pin} (${type})`,
    );
    const verdict = path.slack < 0 ? 'violated' : 'met';
    return [
      `Path ${index + 1}: slack ${path.slack.toFixed(4)} ns (${verdict})${corners.length > 1 ? ` at ${corners[path.corner ?? 0]}` : ''}`,
      '    delay  arrival  edge  pin',
      ...steps,
      '',
    ].join('\n');
  });
  return listings.join('\n');
}

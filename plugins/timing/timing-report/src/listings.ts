import type { TimingEndpoint, TimingPath } from '@cellwright/kernel';
import { pinName, plainName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { formatCsv } from '@cellwright/text';

export const shownPin = (design: Design, pin: number): string => plainName(pinName(design, pin));
export const rounded = (time: number, digits = 4): number => Number(time.toFixed(digits));

/** Every endpoint, worst first. */
export function formatSlacks(design: Design, endpoints: readonly TimingEndpoint[]): string {
  const rows = endpoints
    .toSorted((a, b) => a.slack - b.slack || a.pin - b.pin)
    .map(({ pin, slack, arrival }) => [
      shownPin(design, pin),
      ...[slack, arrival, arrival + slack].map((time) => rounded(time, 6)),
    ]);
  return formatCsv([['endpoint', 'slack_ns', 'arrival_ns', 'required_ns'], ...rows]);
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
export function formatPaths(design: Design, paths: readonly TimingPath[]): string {
  const time = (value: string | number): string => Number(value).toFixed(4).padStart(9);
  const listings = paths.map((path, index) => {
    const steps = stepsOf(design, path).map(
      ([pin, type, edge, delay, arrival]) => `${time(delay)}${time(arrival)}  ${edge}  ${pin} (${type})`,
    );
    const verdict = path.slack < 0 ? 'violated' : 'met';
    return [
      `Path ${index + 1}: slack ${path.slack.toFixed(4)} ns (${verdict})`,
      '    delay  arrival  edge  pin',
      ...steps,
      '',
    ].join('\n');
  });
  return listings.join('\n');
}

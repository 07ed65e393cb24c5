import { mean } from '../statistics.js';
import type { Point } from './space.js';

/** What a run measured, by objective. Undefined if it did not end well. */
export type Measured = readonly number[] | undefined;

export interface Candidate {
  readonly point: Point;
  /** By instance, which is a design with a seed. All candidates meet the instances in one order. */
  readonly runs: Measured[];
}

/** A candidate none of whose runs failed. Costs are by objective, and lower is better. */
export interface Standing {
  readonly candidate: Candidate;
  readonly costs: readonly number[];
  /** The costs plus one standard error, so that a lucky single run does not win. */
  readonly safeCosts: readonly number[];
}

/** Puts candidates on one scale, although some have met more instances than others. */
export function standingsOf(candidates: readonly Candidate[], signs: readonly number[]): Standing[] {
  const sound = candidates.filter(({ runs }) => runs.length > 0 && runs.every(Boolean));
  const objectives = signs.map((sign, objective) => {
    const values = sound.map(({ runs }) => runs.map((run) => run?.[objective] ?? NaN));
    const warp = values.flat().every((value) => value > 0) ? Math.log : Number;
    return levelled(values.map((row) => row.map((value) => sign * warp(value))));
  });
  return sound.map((candidate, at) => ({
    candidate,
    costs: objectives.map(({ means }) => means[at]),
    safeCosts: objectives.map(({ means, noise }) => means[at] + noise / Math.sqrt(candidate.runs.length)),
  }));
}

/** Takes out what an instance adds to every candidate that meets it. `rows` are by candidate, then by instance. */
function levelled(rows: readonly number[][]): { means: number[]; noise: number } {
  const residuals: number[] = [];
  for (let instance = 1; rows.some(({ length }) => length > instance); instance++) {
    const met = rows.filter(({ length }) => length > instance);
    const rises = met.map((row) => row[instance] - mean(row.slice(0, instance)));
    const level = mean(rises);
    for (const row of met) row[instance] -= level;
    if (met.length === 1) continue;
    const scale = Math.sqrt((met.length / (met.length - 1)) * (instance / (instance + 1)));
    residuals.push(...rises.map((rise) => scale * (rise - level)));
  }
  return { means: rows.map(mean), noise: Math.sqrt(mean(residuals.map((value) => value ** 2))) || 0 };
}

/** The best first: by how many others beat each in every objective, and then by the first objective. */
export function ranked(
  standings: readonly Standing[],
  key: 'costs' | 'safeCosts',
): (Standing & { beaten: number })[] {
  const beats = (a: readonly number[], b: readonly number[]): boolean =>
    a.every((cost, at) => cost <= b[at]) && a.some((cost, at) => cost < b[at]);
  return standings
    .map((own) => ({ ...own, beaten: standings.filter((other) => beats(other[key], own[key])).length }))
    .sort((a, b) => a.beaten - b.beaten || a[key][0] - b[key][0]);
}

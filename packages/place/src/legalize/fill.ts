import { risingOrder } from '@cellwright/design';
import type { RowProblem } from './problem.js';
import { makeRoom } from './repair.js';
import { spreadTargets } from './spread.js';

/** What sets one legalizer apart: how it prices and places items, which come to it from left to right. */
export interface RowFiller {
  /** The price of the item at the end of a segment that has room; at least the square of its distance. */
  cost(item: number, segment: number): number;
  append(item: number, segment: number): void;
  /** Writes `site` for every item appended. */
  finish(): void;
}

export interface FillSettings {
  readonly filler: (problem: RowProblem) => RowFiller;
  /** How far an item looks for a segment with room, in row heights, before others have to make way. */
  readonly reach: number;
  /** Awaited now and then. Legalizing goes on past a time limit, as no result is of use without it. */
  readonly proceed: () => Promise<unknown>;
}

/** Where rows are tight, a short reach keeps the items left over near the holes that they must fill. */
const TIGHT_REACH = 2.1;
const ITEMS_PER_TURN = 8192;

/** Gives every item a segment and a site. Returns an item for which there is none, or -1. */
export async function fillRows(problem: RowProblem, settings: FillSettings): Promise<number> {
  if (problem.segments.length === 0) return 0;
  // Each repair may cross the whole core, so past a few of them it pays to spread the items first.
  const limit = Math.sqrt(problem.count) / 2;
  let homeless = await sweep(problem, settings, limit);
  if (homeless.length > limit) {
    for (let item = 0; item < problem.count; item++) problem.assign(item, -1);
    spreadTargets(problem);
    const reach = isTight(problem) ? Math.min(settings.reach, TIGHT_REACH) : settings.reach;
    homeless = await sweep(problem, { ...settings, reach }, Infinity);
  }
  return makeRoom(problem, homeless, settings.proceed);
}

/** Whether the average segment will have no room for one more average item. */
function isTight({ segments, width, count }: RowProblem): boolean {
  const demand = width.reduce((sum, value) => sum + value, 0);
  const supply = segments.reduce((sum, { x0, x1 }) => sum + x1 - x0, 0);
  return (supply - demand) / segments.length < demand / count;
}

/** Appends each item to its cheapest segment. Returns those that found none, and stops at more than `limit`. */
async function sweep(problem: RowProblem, settings: FillSettings, limit: number): Promise<number[]> {
  const { index, x, y, room } = problem;
  const filler = settings.filler(problem);
  const reach = settings.reach * problem.rowHeight;
  const order = risingOrder(x, problem.area.x0, problem.area.x1);
  const homeless: number[] = [];
  for (let done = 0; done < order.length && homeless.length <= limit; done++) {
    if (done % ITEMS_PER_TURN === 0) await settings.proceed();
    const item = order[done];
    const best = index.cheapest(x[item], y[item], reach, (segment) =>
      problem.sites(item, segment) <= room[segment] ? filler.cost(item, segment) : Infinity,
    );
    if (best < 0) homeless.push(item);
    else {
      filler.append(item, best);
      problem.assign(item, best);
    }
  }
  filler.finish();
  return homeless;
}

import { createRequire } from 'node:module';

let cephes: { stdtri(freedom: number, probability: number): number } | undefined;
const quantiles = new Map<string, number>();

/** Of Student's distribution. The library loads on first use, and only its CommonJS build is ready at once. */
function quantileOf(freedom: number, probability: number): number {
  cephes ??= createRequire(import.meta.url)('cephes') as NonNullable<typeof cephes>;
  const key = `${freedom} ${probability}`;
  const quantile = quantiles.get(key) ?? cephes.stdtri(freedom, probability);
  quantiles.set(key, quantile);
  return quantile;
}

export type Interval = readonly [low: number, high: number];

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** Of a sample, so divided by n - 1. */
export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return Math.sqrt(values.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (values.length - 1));
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

/** Student's interval for the mean of paired differences. One pair has none. */
export function pairedInterval(differences: readonly number[], confidence: number): Interval | undefined {
  const count = differences.length;
  if (count < 2) return undefined;
  const quantile = quantileOf(count - 1, (1 + confidence) / 2);
  const margin = (quantile * standardDeviation(differences)) / Math.sqrt(count);
  return [mean(differences) - margin, mean(differences) + margin];
}

const MOST_PAIRS = 100_000;

/** How many pairs as noisy as these would narrow the interval to `margin` on each side, if a sane number would. */
export function pairsNeeded(
  differences: readonly number[],
  margin: number,
  confidence: number,
): number | undefined {
  const spread = standardDeviation(differences) / margin;
  const wanted = (freedom: number): number => (quantileOf(freedom, (1 + confidence) / 2) * spread) ** 2;
  // The quantile falls as pairs are added, so this is too few, but only by a handful.
  let count = Math.max(differences.length + 1, Math.floor(wanted(MOST_PAIRS)));
  while (count <= MOST_PAIRS && count <= wanted(count - 1)) count++;
  return count <= MOST_PAIRS ? count : undefined;
}

/** The points that no other matches in both coordinates and beats in one, by rising x. Less is better. */
export function paretoFront<P extends { readonly x: number; readonly y: number }>(points: readonly P[]): P[] {
  const front: P[] = [];
  for (const point of points.toSorted((a, b) => a.x - b.x || a.y - b.y)) {
    const last = front.at(-1);
    if (!last || point.y < last.y || (point.x === last.x && point.y === last.y)) front.push(point);
  }
  return front;
}

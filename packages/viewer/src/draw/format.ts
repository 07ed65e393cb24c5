/** Whole numbers from a thousand up, with commas; four significant digits below. The same in every locale. */
export function formatValue(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '–' : value > 0 ? '∞' : '-∞';
  if (Math.abs(value) < 1000) return String(Number(value.toPrecision(4)));
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(seconds < 100 ? 2 : 0)} s`;
}

export function formatPercent(share: number, digits = 1): string {
  return Number.isFinite(share) ? `${(100 * share).toFixed(digits)}%` : '–';
}

const PREFIXES = [
  [1e12, 'T'],
  [1e9, 'G'],
  [1e6, 'M'],
  [1e3, 'k'],
] as const;

/** Short enough for an axis, such as `2.5M`. */
export function formatTick(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(3)).toExponential();
  const [scale, prefix] = PREFIXES.find(([least]) => size >= least) ?? [1, ''];
  return Number((value / scale).toPrecision(6)) + prefix;
}

/** In nanoseconds, to the picosecond, and with its sign. */
export function formatSlack(slack: number): string {
  return Number.isFinite(slack) ? `${slack < 0 ? '−' : '+'}${Math.abs(slack).toFixed(3)}` : '–';
}

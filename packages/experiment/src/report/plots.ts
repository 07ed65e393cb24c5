import { fitAxis, formatValue, seriesColour, svg } from '@cellwright/viewer';
import type { AxisSpec, Content } from '@cellwright/viewer';
import type { Contrast } from '../contrast.js';
import type { Results } from '../results.js';
import { variantLabel } from './tables.js';

/** In pixels. */
const MARGIN = { left: 72, right: 20, top: 14, bottom: 50 };
const PLOT_HEIGHT = 240;
const LEAST_WIDTH = 420;
const LINE = 18;
/** About how wide a character is. */
const CHARACTER = 7;

type Scaled = (value: number) => number;

/** An axis with round ticks, laid from one pixel to another. */
function scaleOf(
  spec: AxisSpec,
  values: readonly number[],
  from: number,
  to: number,
): { at: Scaled; ticks: readonly number[] } {
  const { ticks, share } = fitAxis(spec, values);
  return { ticks, at: (value) => Number((from + (to - from) * share(value)).toFixed(1)) };
}

/** A file that stands alone: no style sheet, no script, and text that stays text. */
function figure(
  results: Results,
  width: number,
  values: readonly number[],
  marks: (y: Scaled) => Content,
): string {
  const { metric, baseline, summary } = results;
  const label = `${metric.label}, ${summary.scale} to ${baseline}`;
  const neutral = summary.scale === 'ratio' ? 1 : 0;
  const bottom = MARGIN.top + PLOT_HEIGHT;
  const { at: y, ticks } = scaleOf({ label }, [neutral, ...values], bottom, MARGIN.top);
  const names = summary.variants.map(variantLabel);
  const right = MARGIN.left + width;
  const full = right + 2 * MARGIN.right + CHARACTER * Math.max(...names.map(({ length }) => length + 1));
  const height = Math.max(bottom + MARGIN.bottom, MARGIN.top + LINE * (names.length + 1));
  const rules = ticks.map(
    (tick) => svg`<path stroke="#ddd" d="M${MARGIN.left} ${y(tick)}H${right}"/>
      <text x="${MARGIN.left - 6}" y="${y(tick) + 4}" text-anchor="end">${Number(tick.toPrecision(6))}</text>`,
  );
  const key = names.map(
    (name, index) => svg`${dot(right + MARGIN.right, MARGIN.top + LINE * index + 6, index)}
      <text x="${right + MARGIN.right + 10}" y="${MARGIN.top + LINE * index + 10}" text-anchor="start">${name}</text>`,
  );
  const picture = svg`<svg xmlns="http://www.w3.org/2000/svg" width="${full}" height="${height}" viewBox="0 0 ${full} ${height}"
    font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle">
    <rect width="${full}" height="${height}" fill="#fff"/>${rules}
    <path stroke="#000" d="M${MARGIN.left} ${y(neutral)}H${right}"/>
    <text transform="translate(14 ${MARGIN.top + PLOT_HEIGHT / 2}) rotate(-90)">${label}</text>
    ${marks(y)}${key}</svg>\n`;
  // XML has no way to write most control characters.
  return String(picture).replace(/(?!\n)\p{Cc}/gu, ' ');
}

/** Shapes differ as well as colours, for print in grey. */
function dot(x: number, y: number, variant: number): Content {
  const shapes = [
    'm-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0',
    'm-4-4h8v8h-8z',
    'm0-5l5 9h-10z',
    'm0-5l5 5l-5 5l-5-5z',
  ];
  return svg`<path fill="${seriesColour(variant)}" d="M${x} ${y}${shapes[variant % shapes.length]}"/>`;
}

/** Each variant against the baseline, with its interval: on each design, and over all. */
export function contrastPlot(results: Results): string {
  const { scale, variants } = results.summary;
  const groups: { name: string; contrasts: readonly Contrast[] }[] = results.designs.map(
    ({ name }, design) => ({
      name,
      contrasts: variants.map(({ designs }) => designs[design]),
    }),
  );
  if (groups.length > 1) groups.push({ name: 'all', contrasts: variants });
  const values = groups.flatMap(({ contrasts }) =>
    contrasts.flatMap((one) => [one[scale] ?? NaN, ...(one.interval ?? [])]),
  );
  const longest = Math.max(...groups.map(({ name }) => name.length + 2));
  const step = Math.max(LEAST_WIDTH / groups.length, 14 * (variants.length + 1), CHARACTER * longest);
  return figure(results, Math.ceil(step * groups.length), values, (y) =>
    groups.map(({ name, contrasts }, group) => {
      const centre = Math.round(MARGIN.left + step * (group + 0.5));
      const marks = contrasts.map(({ interval, [scale]: value }, variant) => {
        const x = centre + 14 * (variant - (variants.length - 1) / 2);
        const bar = interval && `M${x - 3} ${y(interval[0])}h6m-3 0V${y(interval[1])}m-3 0h6`;
        return [
          bar !== null && svg`<path fill="none" stroke="${seriesColour(variant)}" d="${bar}"/>`,
          value !== null && dot(x, y(value), variant),
        ];
      });
      return [marks, svg`<text x="${centre}" y="${MARGIN.top + PLOT_HEIGHT + LINE}">${name}</text>`];
    }),
  );
}

/** Quality against time, with a line through the Pareto front. */
export function paretoPlot(results: Results): string {
  const { scale, variants } = results.summary;
  const points = variants
    .map((score, variant) => ({
      variant,
      time: score.timeRatio ?? NaN,
      value: score[scale] ?? NaN,
      pareto: score.pareto,
    }))
    .filter(({ time, value }) => Number.isFinite(time + value))
    .sort((a, b) => a.time - b.time);
  const label = `Time, ratio to ${results.summary.timeBaseline ?? results.baseline}`;
  const times = points.map(({ time }) => time);
  const { at: x, ticks } = scaleOf({ label, zero: true }, times, MARGIN.left, MARGIN.left + LEAST_WIDTH);
  const below = MARGIN.top + PLOT_HEIGHT + LINE;
  return figure(
    results,
    LEAST_WIDTH,
    points.map(({ value }) => value),
    (y) => {
      const front = points.filter(({ pareto }) => pareto).map(({ time, value }) => `${x(time)},${y(value)} `);
      return [
        ticks.map((tick) => svg`<text x="${x(tick)}" y="${below}">${formatValue(tick)}</text>`),
        svg`<text x="${MARGIN.left + LEAST_WIDTH / 2}" y="${below + LINE + 4}">${label}</text>`,
        svg`<polyline fill="none" stroke="#888" stroke-dasharray="4 3" points="${front}"/>`,
        points.map(({ time, value, variant }) => dot(x(time), y(value), variant)),
      ];
    },
  );
}

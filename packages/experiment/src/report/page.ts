import {
  banner,
  card,
  formatValue,
  grid,
  html,
  layoutPicture,
  lineChart,
  note,
  page,
} from '@cellwright/viewer';
import { scatterChart, seriesColour, table } from '@cellwright/viewer';
import type { Content, Html, Series } from '@cellwright/viewer';
import { byMetric, valueOf } from '../results.js';
import type { Comparison, DesignEntry, Results, RunRow } from '../results.js';
import { paperCaption, paperTable } from './paper.js';
import { caveats, designTable, formatVerdict, variantLabel, problemTable, variantTable } from './tables.js';

/** These keep the page of a large matrix small enough to open. */
const MAX_DESIGNS = 8;
const MAX_VARIANTS = 6;
const PIXELS = 700;

/** The whole of report.html. */
export function reportPage(comparison: Comparison): string {
  const { results } = comparison;
  const { designs, variants, runs } = results;
  const problems = problemTable(results);
  const abridged = designs.length > MAX_DESIGNS || variants.length > MAX_VARIANTS;
  return page({
    title:
      variants.length <= 3
        ? variants.map(({ name }) => name).join(' against ')
        : `${variants.length} variants`,
    subtitle: `${formatValue(runs.length)} runs on ${designs.length > 4 ? `${designs.length} designs` : designs.map(({ name }) => name).join(', ')}`,
    body: [
      byMetric(results).map(verdicts),
      results.further && card('All metrics', [table(paperTable(results)), note(paperCaption(results))]),
      card('All designs', [table(variantTable(results)), caveats(results).map(note)]),
      card('Quality against time', frontChart(results)),
      card('By design', table(designTable(results))),
      problems.rows.length > 0 && card('Runs that did not end well', table(problems)),
      designs.slice(0, MAX_DESIGNS).map((design) => designSection(comparison, design)),
      abridged &&
        note(
          `Curves and layouts are those of the first ${MAX_DESIGNS} designs and ${MAX_VARIANTS} variants.`,
        ),
    ],
  });
}

function verdicts({ summary, baseline, metric }: Results): Html[] {
  const rivals = summary.variants.filter(({ variant }) => variant !== baseline);
  return (rivals.length > MAX_VARIANTS ? [] : rivals).map((score) => {
    const { verdict, ratio } = score;
    const tone =
      verdict === 'better' ? 'good' : verdict === 'worse' || verdict === 'incomplete' ? 'bad' : 'warning';
    const size = ratio === null ? '' : `: ${ratio > 1 ? '+' : ''}${(100 * (ratio - 1)).toFixed(2)}%`;
    return banner(
      tone,
      `${variantLabel(score)}: ${formatVerdict(score)}`,
      `${metric.label} against ${baseline}${size}`,
    );
  });
}

function frontChart({ summary: { scale, variants, timeBaseline }, metric, baseline }: Results): Html {
  const points = variants.map((score) => ({
    x: score.timeRatio ?? NaN,
    y: score[scale] ?? NaN,
    label: score.variant,
  }));
  const front = points.filter((_, index) => variants[index].pareto).sort((a, b) => a.x - b.x);
  const dots = points.map((point, index) => ({
    label: point.label,
    points: [point],
    colour: seriesColour(index),
  }));
  return scatterChart({
    x: { label: `time over that of ${timeBaseline ?? baseline}` },
    y: { label: `${metric.name}, ${scale} to the baseline` },
    series: [{ label: 'Pareto front', points: front, joined: true, colour: 'var(--muted)' }, ...dots],
    width: 900,
  });
}

function designSection(comparison: Comparison, { name, units = '' }: DesignEntry): Content {
  const { runs, variants, metric } = comparison.results;
  const here = runs.filter(({ design }) => design === name);
  const groups = variants.map((variant, index) => ({
    label: variant.name,
    colour: seriesColour(index),
    rows: here.filter((row) => row.variant === variant.name),
  }));
  const everyRun = scatterChart({
    x: { label: 'seconds', zero: true },
    y: { label: metric.name },
    series: groups.map(({ label, colour, rows }) => ({
      label,
      colour,
      points: rows
        .filter(({ status }) => status === 'ok')
        .map((row) => ({
          x: row.seconds ?? NaN,
          y: valueOf(row, metric) ?? NaN,
          label: `${label}, seed ${row.seed}`,
        })),
    })),
  });
  // The first seed stands for each variant, since the best would flatter the noisier one.
  const firsts = groups.slice(0, MAX_VARIANTS).flatMap(({ rows, ...rest }) => {
    const row = rows.find(({ keys }) => keys.layout);
    return row ? { ...rest, row } : [];
  });
  const convergence = lineChart({
    x: { label: 'seconds, with the steps of a stage spread evenly', zero: true },
    y: { label: `HPWL (${units})` },
    series: firsts.map(({ label, colour, row }) => ({ label, colour, points: curveOf(comparison, row) })),
  });
  return [
    html`<h1>${name}</h1>`,
    grid([card('Every good run', everyRun), card('Convergence', convergence)]),
    grid(firsts.map(({ row }) => layoutCard(comparison, row))),
  ];
}

/** The wirelength that each stage reported as it worked, and then the kernel's measure of its end. */
function curveOf(comparison: Comparison, row: RunRow): Series['points'] {
  let elapsed = 0;
  return comparison.stagesOf(row).flatMap(({ curve, hpwl, seconds }) => {
    const values = [...curve.flatMap((step) => step.hpwl ?? []), hpwl];
    const start = elapsed;
    elapsed += seconds;
    return values.map((y, step) => ({ x: start + (seconds * (step + 1)) / values.length, y }));
  });
}

function layoutCard(comparison: Comparison, row: RunRow): Html {
  const layout = comparison.layoutOf(row);
  const title = `${row.variant}, seed ${row.seed}: ${row.status}, HPWL ${formatValue(row.hpwl ?? NaN)}`;
  return card(
    title,
    layout ? layoutPicture(layout, { pixels: PIXELS }) : note('The store has lost this layout.'),
  );
}

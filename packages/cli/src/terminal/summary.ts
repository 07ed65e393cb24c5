import { basename, dirname } from 'node:path';
import type { RoutingMeasures, Violation } from '@cellwright/model';
import type { CheckResult } from '../check.js';
import type { DesignSummary, Metrics } from '../output/metrics.js';
import type { RunReport } from '../supervisor/messages.js';
import { repairRows } from './repairs.js';
import { formatNumber, formatSeconds, formatTable } from './text.js';

const EXAMPLES_SHOWN = 5;
const CAVEATS_SHOWN = 8;

export function formatRun({ metrics, written }: RunReport): string {
  const report = written.find((path) => basename(path) === 'report.html');
  return formatTable([
    ['Design', describeDesign(metrics.design)],
    ...(metrics.analysis && !metrics.legal
      ? [['Result', 'analysed; the input is not a legal layout']]
      : verdict(metrics)),
    ...timing(metrics),
    ...(metrics.edits ? [['Netlist', metrics.edits]] : []),
    ...repairRows(metrics),
    ...caveats(metrics),
    ...signOff(metrics),
    ['Time', formatSeconds(metrics.seconds) + (metrics.timedOut ? ', cut short by the time limit' : '')],
    ['Files', `${dirname(written[0])}: ${written.map((path) => basename(path)).join(', ')}`],
    ...(report ? [['Report', report]] : []),
    ['View', `cellwright view ${shellWord(dirname(written[0]))}`],
  ]);
}

function shellWord(text: string): string {
  return /^[\w./:\\-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function formatCheck(result: CheckResult): string {
  return formatTable([
    ['Design', describeDesign(result.design)],
    ...verdict(result),
    ...repairRows(result),
    ...caveats(result),
  ]);
}

function caveats(result: Pick<Metrics, 'caveats'>): string[][] {
  const all = result.caveats ?? [];
  const more =
    all.length > CAVEATS_SHOWN ? [`and ${all.length - CAVEATS_SHOWN} more, which --json lists`] : [];
  return [...all.slice(0, CAVEATS_SHOWN), ...more].map((caveat, index) => [
    index === 0 ? 'Caveats' : '',
    caveat,
  ]);
}

function signOff({ signOff: checks = [] }: Metrics): string[][] {
  const widest = Math.max(...checks.map(({ name }) => name.length));
  return checks.map(({ name, status, detail }, index) => [
    index === 0 ? 'Sign-off' : '',
    `${name.padEnd(widest)}  ${status === 'passed' ? status : status.toUpperCase()}: ${detail}`,
  ]);
}

function describeDesign({ name, movable, fixed, nets, pins, rows, utilisation }: DesignSummary): string {
  const parts = counted({
    'movable cell': movable,
    'fixed cell': fixed,
    net: nets,
    pin: pins,
    row: rows,
  });
  if (utilisation !== null) parts.push(`utilisation ${(100 * utilisation).toFixed(1)}%`);
  return `${name}: ${parts.join(', ')}`;
}

function verdict(
  result: Pick<CheckResult, 'legal' | 'hpwl' | 'units' | 'violations' | 'routing'>,
): string[][] {
  const { routing } = result;
  return [
    ['Result', result.legal ? 'legal' : 'NOT LEGAL'],
    ...result.violations.map((violation) => ['', describeViolation(violation)]),
    ['HPWL', `${formatNumber(result.hpwl)} ${result.units}`],
    ...(routing?.opens === undefined || routing.wirelength === undefined
      ? []
      : [['Routing', describeRouting(routing, result.units)]]),
  ];
}

function describeRouting(
  { opens, shorts, tracks, vias, wirelength }: RoutingMeasures,
  units: string,
): string {
  return `${counted({ open: opens, short: shorts, track: tracks, via: vias }).join(', ')}, ${formatNumber(wirelength)} ${units} of wire`;
}

function counted(counts: Record<string, number>): string[] {
  return Object.entries(counts)
    .filter(([, count]) => count !== undefined)
    .map(([noun, count]) => `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`);
}

function timing({ timing: given }: Metrics): string[][] {
  const figures = (given ?? {}) as Partial<Record<string, number>>;
  const {
    wns,
    tns = 0,
    violating = 0,
    endpoints,
    hold,
    holdTns = 0,
    holdViolating = 0,
    limits,
    skew,
    corners,
  } = figures;
  const slacks = (worst: number, total: number): string =>
    `worst slack ${worst.toFixed(4)} ns, total negative slack ${total.toFixed(4)} ns`;
  const rows: string[][] = [];
  if (endpoints === 0) rows.push(['Timing', 'NOTHING IS CONSTRAINED']);
  else if (wns !== undefined && endpoints !== undefined)
    rows.push([
      'Timing',
      `${slacks(wns, tns)}, ${formatNumber(violating)} of ${formatNumber(endpoints)} endpoints fail`,
    ]);
  if (limits === undefined) return rows;
  const failing = `${counted({ endpoint: holdViolating })[0]} fail${holdViolating === 1 ? 's' : ''}`;
  const over = ['slew', 'capacitance', 'fanout'].map(
    (kind) => `${formatNumber(figures[`${kind}Limits`] ?? 0)} ${kind}`,
  );
  return [
    ...rows,
    ['Hold', hold === undefined ? 'nothing is constrained' : `${slacks(hold, holdTns)}, ${failing}`],
    ['Limits', `${counted({ pin: limits })[0]} over a limit${limits > 0 ? `: ${over.join(', ')}` : ''}`],
    [
      'Clocks',
      skew === undefined
        ? 'ideal: their nets have no delay, and no limits'
        : `propagated, skew ${skew.toFixed(4)} ns`,
    ],
    ...(corners ? [['Corners', `${corners}; each figure is the worst of them`]] : []),
  ];
}

function describeViolation({ kind, count, capped, examples }: Violation): string {
  const names = examples.slice(0, EXAMPLES_SHOWN).join(', ') + (count > EXAMPLES_SHOWN ? ', ...' : '');
  return `${formatNumber(count)}${capped ? '+' : ''} ${kind}: ${names}`;
}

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

function timing({ timing: figures }: Metrics): string[][] {
  const { wns, tns, violating, endpoints } = (figures ?? {}) as Partial<Record<string, number>>;
  if (endpoints === 0) return [['Timing', 'NOTHING IS CONSTRAINED']];
  if (wns === undefined || tns === undefined || endpoints === undefined) return [];
  const slacks = `worst slack ${wns.toFixed(4)} ns, total negative slack ${tns.toFixed(4)} ns`;
  return [
    ['Timing', `${slacks}, ${formatNumber(violating ?? 0)} of ${formatNumber(endpoints)} endpoints fail`],
  ];
}

function describeViolation({ kind, count, capped, examples }: Violation): string {
  const names = examples.slice(0, EXAMPLES_SHOWN).join(', ') + (count > EXAMPLES_SHOWN ? ', ...' : '');
  return `${formatNumber(count)}${capped ? '+' : ''} ${kind}: ${names}`;
}

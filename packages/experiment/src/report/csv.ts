import { formatCsv } from '@cellwright/text';
import type { CsvField } from '@cellwright/text';
import { CLAIM } from '../metric.js';
import type { Results } from '../results.js';

const COLUMNS = [
  'design',
  'variant',
  'seed',
  'status',
  'legal',
  'hpwl',
  'area',
  'displacement',
  'seconds',
  'sharedCores',
] as const;

/** One line a run, after RFC 4180. */
export function runsCsv({ runs }: Pick<Results, 'runs'>): string {
  const claims = [...new Set(runs.flatMap((row) => Object.keys(row.claims)))].sort();
  const measures = [...new Set(runs.flatMap((row) => Object.keys(row.measures ?? {})))].sort();
  const edited = runs.some(({ edit }) => edit);
  const lines: CsvField[][] = [
    [...COLUMNS, 'failure', ...claims.map((name) => CLAIM + name), ...measures, ...(edited ? ['edit'] : [])],
    ...runs.map((row) => [
      ...COLUMNS.map((column) => row[column]),
      row.failure && `${row.failure.code}: ${row.failure.message}`,
      ...claims.map((name) => row.claims[name]),
      ...measures.map((name) => row.measures?.[name]),
      ...(edited ? [row.edit] : []),
    ]),
  ];
  return formatCsv(lines);
}

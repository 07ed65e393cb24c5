import type { TextTable } from './tables.js';

/** The header and the rows, with every column at one width and numbers to the right. */
function aligned({ header, rows, numeric }: TextTable, escape: (text: string) => string): string[][] {
  const lines = [header, ...rows].map((line) => line.map((cell) => escape(cell.replaceAll('\n', ' '))));
  const widths = header.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, line[column].length), 3),
  );
  return lines.map((line) =>
    line.map((cell, column) =>
      numeric.includes(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]),
    ),
  );
}

export function textTable(table: TextTable): string {
  return aligned(table, String)
    .map((line) => line.join('  ').trimEnd())
    .join('\n');
}

export function markdownTable(table: TextTable): string {
  const [header, ...rows] = aligned(table, (text) => text.replace(/[\\|<`*[]/g, '\\$&'));
  const rule = header.map(
    ({ length }, column) => '-'.repeat(length - 1) + (table.numeric.includes(column) ? ':' : '-'),
  );
  return [header, rule, ...rows].map((line) => `| ${line.join(' | ')} |`).join('\n');
}

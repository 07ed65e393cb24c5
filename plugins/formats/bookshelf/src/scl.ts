import { findOverlappingRows, rectArea, rowRect } from '@cellwright/model';
import type { Row } from '@cellwright/model';
import { BookshelfScanner } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import type { Nodes } from './nodes.js';

export interface Core {
  /** One for each subrow. */
  readonly rows: readonly Row[];
  /** Whether every row lets its cells be mirrored in x. */
  readonly mirrors: boolean;
}

interface Subrow extends Row {
  /** Where it stands in the file. */
  readonly offset: number;
  readonly mirrors: boolean;
}

/** Placers keep arrays with an entry for each site of a row. */
const MAX_SITES = 10_000_000;

const LENGTHS = ['Height', 'Sitewidth', 'Sitespacing'] as const;
const FIELDS = ['Coordinate', ...LENGTHS, 'Siteorient', 'Sitesymmetry', 'SubrowOrigin', 'End'] as const;

export function parseScl(source: Source, nodes: Nodes, marks: Uint8Array, emit: Emit): Core {
  const scanner = new BookshelfScanner(source, ['NumRows']);
  const coreRows: Subrow[][] = [];
  while (scanner.hasRecord()) coreRows.push(parseRow(scanner));
  const subrows = coreRows.flat().filter((row) => row.sites > 0);

  const farShort = scanner.isFarShort('NumRows', coreRows.length);
  if (farShort && (!source.endsWithNewline || isTooSmall(subrows, nodes, marks))) {
    throw scanner.shortOf({ NumRows: coreRows.length });
  }
  if (subrows.length === 0) {
    const remedy = 'Give it a CoreRow with sites, and check that it is not cut off.';
    throw source.error(Infinity, { code: 'no-rows', message: 'The file has no rows.', remedy });
  }
  scanner.warnOfCount('NumRows', coreRows.length, emit);
  checkOverlap(source, subrows);
  return {
    rows: subrows.map(({ x, y, height, siteWidth, sites }) => ({ x, y, height, siteWidth, sites })),
    mirrors: subrows.every((row) => row.mirrors),
  };
}

/** Reads from `CoreRow` to `End`. Fields come in any order, and may share lines. */
function parseRow(scanner: BookshelfScanner): Subrow[] {
  const { start, source } = scanner;
  scanner.expect('CoreRow');
  if (scanner.is('Vertical'))
    throw scanner.expected('"Horizontal"', 'Only horizontal rows can be placed: turn the design.');
  scanner.accept('Horizontal');
  const values: Partial<Record<(typeof FIELDS)[number], number>> = {};
  const spans: Pick<Subrow, 'x' | 'sites' | 'offset'>[] = [];
  let mirrors = true;
  for (let field = nextField(scanner); field !== 'End'; field = nextField(scanner)) {
    if (field === 'Coordinate') values[field] = scanner.number('the y of a row');
    else if (field === 'Siteorient') scanner.word('an orientation');
    else if (field === 'Sitesymmetry') mirrors = parseSymmetry(scanner);
    else if (field === 'SubrowOrigin') spans.push(parseSpan(scanner));
    else values[field] = scanner.number(`the ${field} of a row`, 0);
  }
  scanner.endLine();

  const lacks = (what: string): Error =>
    source.error(start, { code: 'bad-row', message: `This row has no ${what}.`, remedy: 'Give it one.' });
  const { Coordinate: y, Height: height } = values;
  const siteWidth = values.Sitespacing ?? values.Sitewidth;
  if (y === undefined) throw lacks('Coordinate');
  if (!height) throw lacks('Height above zero');
  if (!siteWidth) throw lacks('Sitespacing above zero');
  if (spans.length === 0) throw lacks('SubrowOrigin');
  return spans.map((span) => ({ ...span, y, height, siteWidth, mirrors }));
}

function nextField(scanner: BookshelfScanner): (typeof FIELDS)[number] {
  if (scanner.kind === 'newline') scanner.advance();
  if (scanner.atEnd()) throw scanner.source.cutOff('its last row has no End');
  return scanner.oneOf(FIELDS);
}

/** Symmetry about the Y axis allows mirroring in x. Numeric codes have no agreed meaning, and forbid nothing. */
function parseSymmetry(scanner: BookshelfScanner): boolean {
  let mirrors = scanner.atLineEnd();
  while (!scanner.atLineEnd() && !FIELDS.some((field) => scanner.is(field))) {
    mirrors ||= !Number.isNaN(scanner.peekNumber()) || /^[xy,]*y[xy,]*$/i.test(scanner.peek().slice(0, 8));
    scanner.advance();
  }
  return mirrors;
}

function parseSpan(scanner: BookshelfScanner): Pick<Subrow, 'x' | 'sites' | 'offset'> {
  const offset = scanner.start;
  const x = scanner.number('the x of a subrow');
  if (scanner.kind === 'newline') scanner.advance();
  scanner.expect('NumSites');
  const sites = scanner.integer('the number of sites of a subrow', 0);
  if (sites <= MAX_SITES) return { x, sites, offset };
  throw scanner.source.error(offset, {
    code: 'bad-row',
    message: `This subrow has ${sites} sites, and the limit is ${MAX_SITES}.`,
    remedy: 'Correct NumSites, or use wider sites.',
  });
}

function isTooSmall(rows: readonly Row[], { width, height }: Nodes, marks: Uint8Array): boolean {
  const needed = marks.reduce((sum, mark, node) => (mark ? sum : sum + width[node] * height[node]), 0);
  return needed > rows.reduce((sum, row) => sum + rectArea(rowRect(row)), 0);
}

function checkOverlap(source: Source, subrows: readonly Subrow[]): void {
  const [first, second] = findOverlappingRows(subrows)?.sort((a, b) => a.offset - b.offset) ?? [];
  if (!first || !second) return;
  const describe = (row: Row): string => `at (${row.x}, ${row.y}), ${row.height} high`;
  throw source.error(second.offset, {
    code: 'overlapping-rows',
    message: `The row ${describe(second)}, overlaps the row of line ${source.lineAt(first.offset)}, ${describe(first)}.`,
    remedy: 'Correct their Coordinate, Height or SubrowOrigin so that no two rows share area.',
  });
}

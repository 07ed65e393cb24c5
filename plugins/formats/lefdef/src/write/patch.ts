import { Source, splice } from '@cellwright/text';
import type { Edit } from '@cellwright/text';
import { SECTION_ORDER } from '../def/original.js';
import type { Original, Statement } from '../def/original.js';
import { LefDefScanner } from '../scanner.js';

/** Edits to the text of a DEF. New statements must be given in the format's order. */
export class Patch {
  private readonly edits: Edit[] = [];
  private readonly source: Source;
  private readonly newline: string;

  constructor(private readonly original: Original) {
    this.source = new Source('placement.def', original.text);
    this.newline = this.source.bytes[this.source.bytes.indexOf('\n') - 1] === 13 ? '\r\n' : '\n';
  }

  edit(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text: this.newline === '\n' ? text : text.replaceAll('\n', this.newline) });
  }

  /** Puts these lines in place of every statement or section of the keyword, or where one belongs. */
  replace(keyword: string, lines: readonly string[]): void {
    const { statements } = this.original;
    const old = statements.filter((statement) => statement.keyword === keyword);
    old.forEach(({ start, end }, index) => this.edit(start, end, index === 0 ? lines.join('\n') : ''));
    if (old.length > 0 || lines.length === 0) return;
    const later = SECTION_ORDER.slice(SECTION_ORDER.indexOf(keyword));
    const { start } = statements.find((statement) => later.includes(statement.keyword)) as Statement;
    this.edit(start, start, `${lines.join('\n')}\n\n`);
  }

  replaceSection(keyword: string, items: readonly string[]): void {
    this.replace(keyword, [`${keyword} ${items.length} ;`, ...items, `END ${keyword}`]);
  }

  /** Adds items to the end of a section, and to its count. */
  append(keyword: string, items: readonly string[]): void {
    if (items.length === 0) return;
    const section = this.original.statements.findLast((statement) => statement.keyword === keyword);
    if (!section) return this.replaceSection(keyword, items);
    const scanner = new LefDefScanner(this.source);
    scanner.seek(section.start + keyword.length);
    const { start, end } = scanner;
    let count = items.length;
    for (scanner.skipPast(';'); scanner.is('-'); scanner.skipPast(';')) count++;
    this.edit(start, end, String(count));
    this.edit(scanner.start, scanner.start, `${items.join('\n')}\n`);
  }

  apply(): Buffer {
    return splice(this.source, this.edits);
  }
}

import { Source, splice } from '@cellwright/text';
import type { Edit } from '@cellwright/text';
import { SECTION_ORDER } from '../def/original.js';
import type { Original, Statement } from '../def/original.js';
import type { Span } from '../def/reading.js';
import { LefDefScanner } from '../scanner.js';
import { scanItem } from './item.js';
import type { Item } from './item.js';

const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];

/** Edits to the text of a DEF, in any order. It keeps the counts of the sections right. */
export class Patch {
  private readonly edits: Edit[] = [];
  private readonly source: Source;
  private readonly scanner: LefDefScanner;
  private readonly newline: string;
  /** By keyword: statements of a kind that the file lacks, and items for the end of a section. */
  private readonly newStatements = new Map<string, readonly string[]>();
  private readonly newItems = new Map<string, string[]>();
  /** The number of items that each section loses. */
  private readonly losses = new Map<Statement, number>();

  constructor(private readonly original: Original) {
    this.source = new Source('placement.def', original.text);
    this.scanner = new LefDefScanner(this.source);
    this.scanner.characters = original.design.nameCharacters ?? '[]/';
    this.newline = this.source.bytes[this.source.bytes.indexOf('\n') - 1] === CR ? '\r\n' : '\n';
  }

  edit(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text: this.newline === '\n' ? text : text.replaceAll('\n', this.newline) });
  }

  cut({ start, end }: Span): void {
    this.edit(start, end, '');
  }

  /** Puts these lines in place of every statement or section of the keyword, or where one belongs. */
  replace(keyword: string, lines: readonly string[]): void {
    const old = this.statements(keyword);
    old.forEach(({ start, end }, index) => this.edit(start, end, index === 0 ? lines.join('\n') : ''));
    if (old.length === 0 && lines.length > 0) this.newStatements.set(keyword, lines);
  }

  itemAt(start: number): Item {
    this.scanner.seek(start);
    return scanItem(this.scanner);
  }

  /** The items of a section. */
  items(keyword: string): Item[] {
    const { scanner } = this;
    const items: Item[] = [];
    for (const section of this.statements(keyword)) {
      scanner.seek(section.start);
      for (scanner.skipPast(';'); scanner.is('-');) items.push(scanItem(scanner));
    }
    return items;
  }

  /** Adds an item to the end of a section. */
  add(keyword: string, item: string): void {
    const items = this.newItems.get(keyword) ?? [];
    this.newItems.set(keyword, items);
    items.push(item);
  }

  /** An item that has its lines to itself takes them along. */
  remove(item: Span): void {
    const { bytes } = this.source;
    let { start, end } = item;
    while (bytes[start - 1] === SPACE || bytes[start - 1] === TAB) start--;
    while (bytes[end] === SPACE || bytes[end] === TAB || bytes[end] === CR) end++;
    this.cut(bytes[start - 1] === LF && bytes[end] === LF ? { start, end: end + 1 } : item);
    const section = this.original.statements.find((statement) => statement.end > item.start) as Statement;
    this.losses.set(section, (this.losses.get(section) ?? 0) + 1);
  }

  /** Gives an item this clause in place of those with the keywords. An empty text only removes them. */
  setClause(item: Item, keywords: readonly string[], text: string): void {
    const old = item.clauses.filter(({ keyword }) => keywords.includes(keyword));
    for (const clause of old.slice(text ? 1 : 0)) this.cut(clause);
    if (text && old.length > 0) this.edit(old[0].first, old[0].end, text);
    else if (text) this.edit(item.tail, item.tail, ` ${text}`);
  }

  /** The edited text. No edit may follow. */
  apply(): Buffer {
    for (const keyword of SECTION_ORDER) {
      const sections = this.statements(keyword);
      const items = this.newItems.get(keyword) ?? [];
      for (const section of sections) this.recount(section, section === sections.at(-1) ? items : []);
      if (sections.length === 0 && items.length > 0)
        this.insert(keyword, [`${keyword} ${items.length} ;`, ...items, `END ${keyword}`]);
      const lines = this.newStatements.get(keyword);
      if (lines) this.insert(keyword, lines);
    }
    return splice(this.source, this.edits);
  }

  private statements(keyword: string): Statement[] {
    return this.original.statements.filter((statement) => statement.keyword === keyword);
  }

  private insert(keyword: string, lines: readonly string[]): void {
    const later = SECTION_ORDER.slice(SECTION_ORDER.indexOf(keyword));
    const next = this.original.statements.find((statement) => later.includes(statement.keyword)) as Statement;
    this.edit(next.start, next.start, `${lines.join('\n')}\n\n`);
  }

  private recount(section: Statement, added: readonly string[]): void {
    if (added.length === 0 && !this.losses.has(section)) return;
    const { scanner } = this;
    scanner.seek(section.start + section.keyword.length);
    const { start, end } = scanner;
    let count = added.length - (this.losses.get(section) ?? 0);
    for (scanner.skipPast(';'); scanner.is('-'); scanner.skipPast(';')) count++;
    this.edit(start, end, String(count));
    if (added.length > 0) this.edit(scanner.start, scanner.start, `${added.join('\n')}\n`);
  }
}

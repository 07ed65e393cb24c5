import { boxAround, parseOrientation, respell } from '@cellwright/model';
import type { Orientation, Point, Rect } from '@cellwright/model';
import { quote, Scanner } from '@cellwright/text';
import type { Source } from '@cellwright/text';

/** What LEF and DEF have in common: statements that end in `;`, points, and the characters of names. */
export class LefDefScanner extends Scanner {
  /** The bus brackets, then the divider. */
  characters = '[]/';
  /** The file's database unit, in those of the design. */
  unit = 1;

  constructor(source: Source) {
    super(source, { punctuation: ';', lineComments: ['#'], quotes: '"', escapes: 'character' });
  }

  /** The next word, in upper case. */
  keyword(what = 'a keyword'): string {
    // Unknown statements are passed over, so a damaged keyword must not pass for one.
    if (!/^[a-z&]\w*$/i.test(this.peek())) throw this.expected(what);
    return this.word(what).toUpperCase();
  }

  /** Consumes `END` and the name after it. */
  endOf(name: string): void {
    this.expect('END');
    if (this.atEnd() || this.peek().toUpperCase() !== name.toUpperCase())
      throw this.expected(`${quote(name)} after END`, 'Look above this line for a missing ";" or END.');
    this.advance();
  }

  /** Passes over a block that is not modelled, up to and including `END name`. */
  skipBlock(name: string): void {
    do this.skipPast('END');
    while (this.peek().toUpperCase() !== name.toUpperCase());
    this.advance();
  }

  /** Reads the value of BUSBITCHARS or DIVIDERCHAR. */
  nameCharacters(keyword: string): void {
    const length = keyword === 'BUSBITCHARS' ? 2 : 1;
    if (this.atEnd() || this.peek().length !== length)
      throw this.expected(length === 2 ? 'two characters in quotes' : 'one character in quotes');
    const { characters } = this;
    this.characters = length === 2 ? this.word() + characters[2] : characters.slice(0, 2) + this.word();
    this.expect(';');
  }

  /** A name with `[]` round its bus bits and `/` in its hierarchy, whichever characters the file uses. */
  name(what: string): string {
    const written = this.word(what);
    return this.characters === '[]/' ? written : respell(written, this.characters, '[]/');
  }

  /** A whole number of the file's database units, in those of the design. */
  length(what: string, least?: number): number {
    return this.integer(what, least) * this.unit;
  }

  /** `( x y )` in whole database units. A `*` repeats the coordinate of the point before. */
  point(before?: Point): Point {
    this.expect('(');
    const x = before && this.accept('*') ? before.x : this.length('an x coordinate');
    const y = before && this.accept('*') ? before.y : this.length('a y coordinate');
    this.expect(')');
    return { x, y };
  }

  /** `x y` in microns, with or without brackets. */
  lefPoint(): Point {
    const bracketed = this.accept('(');
    const point = { x: this.number('an x coordinate'), y: this.number('a y coordinate') };
    if (bracketed) this.expect(')');
    return point;
  }

  /** Passes over a `+ MASK n`, if one is next. */
  skipMask(): void {
    const { start } = this;
    if (!this.accept('+')) return;
    if (this.accept('MASK')) this.advance();
    else this.seek(start);
  }

  /** Two or more points. */
  points(): Point[] {
    const points = [this.point()];
    do points.push(this.point(points.at(-1)));
    while (this.is('('));
    return points;
  }

  /** Two opposite corners. */
  rect(): Rect {
    const first = this.point();
    return boxAround([first, this.point(first)]);
  }

  orientation(): Orientation {
    const orientation = this.atEnd() ? undefined : parseOrientation(this.peek());
    if (orientation === undefined) throw this.expected('an orientation: N, S, E, W, FN, FS, FE or FW');
    this.advance();
    return orientation;
  }

  /** An orientation, if one is next. */
  optionalOrientation(): Orientation | undefined {
    const isShort = this.kind === 'word' && this.end - this.start <= 2;
    return isShort && parseOrientation(this.peek()) !== undefined ? this.orientation() : undefined;
  }

  /** Passes over the rest of a `+ KEYWORD ...` clause of DEF. */
  skipClause(): void {
    while (!this.is('+') && !this.is(';')) {
      if (this.atEnd()) throw this.expected('";"');
      // Routing ends in ";" too, and has no "-" by itself; so this is the next item.
      if (this.is('-')) throw this.expected('";"', 'End the item before this one with ";".');
      this.advance();
    }
  }
}

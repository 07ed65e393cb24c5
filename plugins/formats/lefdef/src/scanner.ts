import { boxAround, parseOrientation } from '@cellwright/model';
import type { Orientation, Point, Rect } from '@cellwright/model';
import { quote, Scanner } from '@cellwright/text';
import type { Source } from '@cellwright/text';

/** What LEF and DEF have in common: statements that end in `;`, points, and the characters of names. */
export class LefDefScanner extends Scanner {
  private busBits = '[]';
  private divider = '/';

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
    if (length === 2) this.busBits = this.word();
    else this.divider = this.word();
    this.expect(';');
  }

  /** A name with `[]` round its bus bits and `/` in its hierarchy, whichever characters the file uses. */
  name(what: string): string {
    const written = this.word(what);
    const own = this.busBits + this.divider;
    if (own === '[]/') return written;
    return written.replace(/\\.|./g, (text) =>
      text.length > 1
        ? text
        : own.includes(text)
          ? '[]/'[own.indexOf(text)]
          : '[]/'.includes(text)
            ? `\\${text}`
            : text,
    );
  }

  /** `( x y )` in whole database units. A `*` repeats the coordinate of the point before. */
  point(before?: Point): Point {
    this.expect('(');
    const x = before && this.accept('*') ? before.x : this.integer('an x coordinate');
    const y = before && this.accept('*') ? before.y : this.integer('a y coordinate');
    this.expect(')');
    return { x, y };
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

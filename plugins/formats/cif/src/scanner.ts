import type { CellwrightError } from '@cellwright/kernel';
import type { Point } from '@cellwright/model';
import { LIMITS, quote } from '@cellwright/text';
import type { Source } from '@cellwright/text';

const [OPEN, CLOSE, SEMICOLON, MINUS, ZERO, NINE, A, Z] = Buffer.from('();-09AZ');

const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;
const isLetter = (byte: number): boolean => byte >= A && byte <= Z;

/**
 * CIF has no words. Only digits, capitals and `-();` count, and a capital between numbers only parts them, so
 * `Box Length 25 Width 60 Center 80,40` is `B25 60 80 40`.
 */
export class CifScanner {
  /** Where the present command starts. */
  start = 0;
  private at = 0;
  private readonly bytes: Buffer;

  constructor(readonly source: Source) {
    this.bytes = source.bytes;
  }

  /** The first character of the next command; '' at the end of the file. */
  command(): string {
    while (this.peek() === SEMICOLON) this.at++;
    this.start = this.at;
    return this.at < this.bytes.length ? String.fromCharCode(this.bytes[this.at++]) : '';
  }

  get atSemicolon(): boolean {
    return this.peek() === SEMICOLON;
  }

  /** Whether another number comes before the semicolon. */
  get hasNumber(): boolean {
    while (isLetter(this.peek())) this.at++;
    return isDigit(this.bytes[this.at]) || this.bytes[this.at] === MINUS;
  }

  letter(choices: string, what: string): string {
    const letter = String.fromCharCode(this.peek());
    if (!choices.includes(letter)) throw this.expected(what);
    this.at++;
    return letter;
  }

  integer(what: string, least = -Infinity): number {
    const { bytes } = this;
    if (!this.hasNumber) throw this.expected(what);
    const sign = bytes[this.at] === MINUS ? -1 : 1;
    if (sign < 0) this.at++;
    if (!isDigit(bytes[this.at])) throw this.expected(what);
    let value = 0;
    while (isDigit(bytes[this.at])) value = 10 * value + bytes[this.at++] - ZERO;
    // By the grammar, 1.5 is two numbers. Nobody who writes it means that.
    if (/^\.\d/.test(bytes.toString('latin1', this.at, this.at + 2)))
      throw this.error('bad-number', `CIF has only whole numbers, and ${what} has a decimal point.`);
    if (value > LIMITS.magnitude || sign * value < least)
      throw this.error('bad-number', `${sign * value} is out of range for ${what}.`);
    return sign * value + 0;
  }

  point(what: string): Point {
    return { x: this.integer(`the x of ${what}`), y: this.integer(`the y of ${what}`) };
  }

  /** A layer's name. It may be longer than CIF's four characters, and in lower case, as many tools write it. */
  name(): string {
    const text = this.rest().replace(/\(.*/s, '');
    const name = /^(?:ayer\s)?[\s,]*([\w$.]+)\s*$/.exec(text)?.[1];
    if (name === undefined) throw this.error('bad-syntax', `${quote(text.trim())} is no name of a layer.`);
    return name;
  }

  /** The text up to the semicolon. */
  rest(): string {
    const end = this.bytes.indexOf(SEMICOLON, this.at);
    if (end < 0) throw this.source.cutOff('its last command has no ";"');
    const text = this.source.text(this.at, Math.min(end, this.at + LIMITS.tokenBytes));
    this.at = end;
    return text;
  }

  endCommand(): void {
    if (!this.atSemicolon) throw this.expected('";"');
    this.at++;
  }

  error(code: string, message: string, remedy = 'Correct the command.'): CellwrightError {
    return this.source.error(this.start, { code, message, remedy });
  }

  private expected(what: string): CellwrightError {
    const { bytes, at } = this;
    if (at >= bytes.length) return this.source.cutOff(`it ends where ${what} should be`);
    const found = this.source.text(at, at + 20).split(/[\r\n]/)[0];
    return this.error('bad-syntax', `Expected ${what}, but found ${quote(found)}.`);
  }

  /** The next byte that counts, past blanks and comments; 0 at the end. */
  private peek(): number {
    const { bytes } = this;
    let [depth, opened] = [0, 0];
    for (; this.at < bytes.length; this.at++) {
      const byte = bytes[this.at];
      if (byte === OPEN) opened = depth++ === 0 ? this.at : opened;
      else if (depth > 0) depth -= Number(byte === CLOSE);
      else if (isDigit(byte) || isLetter(byte) || byte === MINUS || byte === SEMICOLON || byte === CLOSE)
        return byte;
    }
    if (depth === 0) return 0;
    const message = 'A comment starts here and never ends.';
    throw this.source.error(opened, { code: 'bad-syntax', message, remedy: 'Close it with ")".' });
  }
}

import { CR, LF, LIMITS } from '@cellwright/text';
import type { Fault } from '@cellwright/text';

/** A word is its parts joined: plain text, `{text}` that may be a script, `$variable(index)` and `[commands]`. */
export type Part =
  | string
  | { readonly braced: string; readonly offset: number }
  | { readonly variable: string; readonly index?: Word }
  | { readonly commands: readonly Command[] };
export type Word = readonly Part[];

export interface Command {
  readonly words: readonly Word[];
  readonly offset: number;
}

/** The first part of a word after `{*}`, whose elements are arguments each. */
export const EXPAND: Part = { commands: [] };

const EXPANSION = /\{\*\}[$[{"]/y;
const VARIABLE = /\$(?:\{([^}]*)\}|((?:\w|::)+))/y;
const EXPRESSION_TOKEN = /0x[\da-f]+|[\d.]+(?:e[-+]?\d+)?|\w+|\*\*|[<>=!]=|&&|\|\||<<|>>|[^]/iy;
const CONTINUATION = /\\[ \t]*(?:\r\n?|\n)[ \t]*/y;
/** `[3]` and `[*]` are bus bits, as timing tools take them, and not commands. */
const BUS_BIT = /\[(?:\d+(?::\d+)?|[\d*?]+)\]/y;
/** Control-Z ends files from DOS. */
const BLANKS = new Set(' \t\v\f\x1a');

/** Divides text into commands and words by the rules of Tcl. It gives them no meaning. */
export class ScriptParser {
  private at = 0;
  /** One character a byte, so that positions are those of the source. */
  private readonly text: string;

  /** Offsets count from the start of `bytes`. `refuse` makes the error for a fault at one. */
  constructor(
    private readonly bytes: Buffer,
    private readonly refuse: (offset: number, fault: Fault) => Error,
  ) {
    this.text = bytes.toString('latin1');
  }

  /** The commands up to the end or, inside `depth` brackets, up to the closing one. */
  commands(depth = 0): Command[] {
    const opened = this.at;
    if (depth > LIMITS.nesting)
      throw this.error(opened, 'nested-too-deep', 'Brackets are nested too deeply.');
    const commands: Command[] = [];
    for (;;) {
      this.skipBlanks();
      const next = this.text[this.at];
      if (next === undefined) {
        if (depth > 0) throw this.error(opened, 'bad-syntax', 'The "[" here is never closed.');
        return commands;
      }
      if (next === ']' && depth > 0) break;
      if (next === '#') this.skipComment();
      else if (this.endsCommand(depth)) this.at++;
      else commands.push(this.command(depth));
    }
    this.at++;
    return commands;
  }

  /** All the text as an expression: operators, numbers and names as they stand, and words to be filled in. */
  expression(): (string | Word)[] {
    const tokens: (string | Word)[] = [];
    for (this.skipBlanks(); this.at < this.text.length; this.skipBlanks()) {
      const start = this.at;
      const next = this.text[start];
      if (next === '\n' || next === '\r') this.at++;
      else if (next === '"' || next === '{') tokens.push(this.word(0));
      else if (next === '$' || next === '[') tokens.push(this.parts(0, () => this.at > start));
      else {
        const token = this.sees(EXPRESSION_TOKEN)?.[0] ?? next;
        tokens.push(token);
        this.at += token.length;
      }
    }
    return tokens;
  }

  private command(depth: number): Command {
    const offset = this.at;
    const words: Word[] = [];
    for (; !this.endsCommand(depth); this.skipBlanks()) words.push(this.word(depth));
    return { words, offset };
  }

  private word(depth: number): Word {
    const opened = this.at;
    if (this.sees(EXPANSION)) {
      this.at += '{*}'.length;
      return [EXPAND, ...(this.text[this.at] === '{' ? [this.braced()] : this.word(depth))];
    }
    if (this.text[opened] === '{') return [{ braced: this.braced(), offset: opened + 1 }];
    if (this.text[opened] !== '"')
      return this.parts(
        depth,
        () => this.endsCommand(depth) || BLANKS.has(this.text[this.at]) || this.sees(CONTINUATION) !== null,
      );
    this.at++;
    const parts = this.parts(depth, () => this.text[this.at] === '"');
    if (this.at++ < this.text.length) return parts;
    throw this.error(opened, 'unclosed-string', 'The string that starts here never ends.');
  }

  /** A continued line becomes as many blanks, so that offsets in the text still tell lines. */
  private braced(): string {
    const opened = this.at;
    for (let open = 0; this.at < this.text.length;) {
      const next = this.text[this.at++];
      if (next === '\\') this.at++;
      else if (next === '{') open++;
      else if (next === '}' && --open === 0)
        return this.slice(opened + 1, this.at - 1).replace(new RegExp(CONTINUATION, 'g'), (found) =>
          ' '.repeat(found.length),
        );
    }
    throw this.error(opened, 'bad-syntax', 'The "{" here is never closed.');
  }

  /** Backslashes stay in the text: they mark the characters of a name that are not wildcards. */
  private parts(depth: number, ends: () => boolean): Part[] {
    const parts: Part[] = [];
    let plain = this.at;
    const flush = (): void => void (this.at > plain && parts.push(this.slice(plain, this.at)));
    while (this.at < this.text.length && !ends()) {
      const next = this.text[this.at];
      const variable = next === '$' ? this.sees(VARIABLE) : null;
      const joined = next === '\\' ? this.sees(CONTINUATION) : null;
      const bit = next === '[' ? this.sees(BUS_BIT) : null;
      if (variable || joined || (next === '[' && !bit)) {
        flush();
        this.at += (variable ?? joined)?.[0].length ?? 1;
        parts.push(
          variable ? this.variable(variable, depth) : joined ? ' ' : { commands: this.commands(depth + 1) },
        );
        plain = this.at;
      } else this.at = Math.min(this.text.length, this.at + (bit?.[0].length ?? (next === '\\' ? 2 : 1)));
    }
    flush();
    return parts;
  }

  private variable([, braced, bare]: RegExpExecArray, depth: number): Part {
    if (braced !== undefined || this.text[this.at] !== '(') return { variable: braced ?? bare };
    const opened = this.at++;
    if (depth > LIMITS.nesting)
      throw this.error(opened, 'nested-too-deep', 'Brackets are nested too deeply.');
    const index = this.parts(depth + 1, () => this.text[this.at] === ')');
    if (this.at++ < this.text.length) return { variable: bare, index };
    throw this.error(opened, 'bad-syntax', 'The "(" here is never closed.');
  }

  private endsCommand(depth: number): boolean {
    const next = this.text[this.at];
    return (
      next === undefined || next === '\n' || next === '\r' || next === ';' || (next === ']' && depth > 0)
    );
  }

  private skipBlanks(): void {
    for (;;) {
      const length = BLANKS.has(this.text[this.at]) ? 1 : this.sees(CONTINUATION)?.[0].length;
      if (!length) return;
      this.at += length;
    }
  }

  private skipComment(): void {
    while (this.at < this.text.length && this.bytes[this.at] !== LF && this.bytes[this.at] !== CR)
      this.at += this.sees(CONTINUATION)?.[0].length ?? 1;
  }

  private sees(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    return pattern.exec(this.text);
  }

  private slice(start: number, end: number): string {
    return this.bytes.toString('utf8', start, end);
  }

  private error(at: number, code: string, message: string): Error {
    const remedy = 'Close every bracket, brace and quote, or get the whole file if it was cut off.';
    return this.refuse(at, { code, message, remedy });
  }
}

import type { CellwrightError } from '@cellwright/kernel';
import { quote, Scanner, Source } from '@cellwright/text';
import type { Syntax } from '@cellwright/text';

const SYNTAX: Syntax = {
  punctuation: '()[]{},;:.=#@~&|^!+-*/<>%',
  lineComments: ['//'],
  // Attributes say nothing about connections.
  blockComments: [
    ['/*', '*/'],
    ['(* ', '*)'],
    ['(*\t', '*)'],
    ['(*\n', '*)'],
    ['(*\r', '*)'],
  ],
  commentsEndWords: true,
  quotes: '"',
  escapes: 'word',
};

const DIRECTIVE =
  /^`(ifn?def|elsif|else|endif|define|undef|include|timescale|line|pragma|resetall|(end)?celldefine|(no)?unconnected_drive|(begin|end)_keywords|default_\w+|delay_mode_\w+|(no)?suppress_faults|(en|dis)able_portfaults)$/;
const WITHOUT_ARGUMENTS = /^(resetall|(end)?celldefine|end_keywords|nounconnected_drive)$/;

/** How many bits the expressions of a file may stand for: this many, and `BITS_PER_BYTE` more for each byte. */
const FREE_BITS = 2 ** 22;
const BITS_PER_BYTE = 16;

export class VerilogScanner extends Scanner {
  private bitsLeft: number;

  constructor(source: Source) {
    super(withoutDirectives(source), SYNTAX);
    this.bitsLeft = FREE_BITS + BITS_PER_BYTE * source.bytes.length;
  }

  /** An identifier, without the backslash of an escaped one. */
  identifier(what: string): string {
    const text = this.kind === 'word' ? this.peek() : '';
    if (text.startsWith('`')) throw this.notStructural(`the macro ${quote(text)}`);
    if (!/^(\\.|[^\d'?\\])/.test(text)) throw this.expected(what);
    this.advance();
    return text.startsWith('\\') ? text.slice(1) : text;
  }

  /** Passes over attributes in the tight form, `(*keep*)`. */
  skipAttributes(): void {
    while (this.is('(') && this.source.text(this.end, this.end + 1) === '*') this.skipGroup('(', ')');
  }

  /** Passes over `#1`, `#0.5`, `#(1, 2)` or the values of parameters, if they are next. */
  skipDelay(): void {
    if (!this.accept('#')) return;
    if (this.is('(')) return this.skipGroup('(', ')');
    this.word('a delay');
    if (this.accept('.')) this.word('a delay');
  }

  /** Passes over a strength such as `(strong0, weak1)`, if one is next. */
  skipStrength(): void {
    const { start } = this;
    if (!this.accept('(')) return;
    const isStrength = /^((supply|strong|pull|weak|highz)[01]|small|medium|large)$/.test(this.peek());
    this.seek(start);
    if (isStrength) this.skipGroup('(', ')');
  }

  /** Accounts for bits before they are allocated. */
  spend(bits: number, offset = this.start): void {
    this.bitsLeft -= bits;
    if (this.bitsLeft >= 0) return;
    throw this.source.error(offset, {
      code: 'too-many-bits',
      message: 'The buses and constants up to here have far more bits than a netlist of this size can use.',
      remedy: 'Correct the width or the repeat count on this line.',
    });
  }

  notStructural(what: string): CellwrightError {
    return this.error({
      code: 'not-structural',
      message: `This is ${what}, and a gate-level netlist has only cells, wires and plain assigns.`,
      remedy: 'Synthesise the design first: in Yosys, synth, dfflibmap, abc, then write_verilog -noexpr.',
    });
  }
}

/** The same text with compiler directives, and what `ifdef leaves out, turned to spaces. Offsets and lines stay. */
function withoutDirectives(source: Source): Source {
  if (!source.bytes.includes('`')) return source;
  const bytes = Buffer.from(source.bytes);
  const scanner = new Scanner(source, { ...SYNTAX, lines: true });
  const defined = new Set<string>();
  /** For each open `ifdef: whether its present branch is in force, and whether any has been. */
  const open: { on: boolean; taken: boolean }[] = [];
  let closed = 0;
  while (!scanner.atEnd()) {
    const { start } = scanner;
    // The use of a macro stays, for the parser to refuse or to pass over with the model of a cell.
    const isDirective = source.text(start, start + 1) === '`' && DIRECTIVE.test(scanner.peek());
    const directive = isDirective ? scanner.word().slice(1) : undefined;
    if (directive === undefined) scanner.advance();
    else if (['ifdef', 'ifndef', 'elsif', 'else', 'endif'].includes(directive)) {
      const before = directive.startsWith('if') ? { on: true, taken: false } : open.pop();
      if (!before) throw scanner.expected(`\`ifdef before \`${directive}`);
      if (!before.on) closed--;
      if (directive !== 'endif') {
        const holds =
          directive === 'else' || defined.has(scanner.word('a macro')) !== (directive === 'ifndef');
        open.push({ on: holds && !before.taken, taken: holds || before.taken });
        if (!holds || before.taken) closed++;
      }
    } else if (directive === 'include' && closed === 0) {
      const message = '`include is not followed.';
      throw scanner.error({
        code: 'bad-syntax',
        message,
        remedy: 'Remove it, and name that file as an input.',
      });
    } else {
      if (directive === 'define' && closed === 0) defined.add(scanner.word('a macro'));
      if (directive === 'undef' && closed === 0) defined.delete(scanner.word('a macro'));
      if (!WITHOUT_ARGUMENTS.test(directive)) scanner.restOfLine();
    }
    if (directive !== undefined || closed > 0)
      for (let at = start; at < scanner.previousEnd; at++) if (bytes[at] > 32) bytes[at] = 32;
  }
  if (open.length > 0) throw source.cutOff('an `ifdef has no `endif');
  return new Source(source.path, bytes);
}

import { plainName, respell } from '@cellwright/model';
import { parseUnit, quote, Scanner } from '@cellwright/text';
import type { Emit, Source, Syntax } from '@cellwright/text';

const SYNTAX: Syntax = {
  quotes: '"',
  lineComments: ['//'],
  blockComments: [['/*', '*/']],
  escapes: 'character',
};

/** A node is a port's name, or an instance's or a net's name and then this before a pin's name or a number. */
export const DIVIDER = '\n';

/** A `*D_NET`, in kilohms and picofarads, with names as the design has them but for backslashes. */
export interface SpefNet {
  readonly name: string;
  readonly offset: number;
  readonly total: number;
  readonly pins: string[];
  /** One to ground has no other node. */
  readonly capacitors: { readonly node: string; readonly other?: string; readonly value: number }[];
  readonly resistors: { readonly node: string; readonly other: string; readonly value: number }[];
}

/** A number, or the least, the typical and the greatest. */
const VALUE = /^[-+.\d][-+.\de]*(:[-+.\d][-+.\de]*){0,2}$/i;
const KEYWORD = /^\*[a-z]/i;
const UNITS = {
  '*C_UNIT': { base: 'f', ours: 1e-12 },
  '*R_UNIT': { base: 'ohm', ours: 1e3 },
};

export function parseSpef(source: Source, emit: Emit): Iterable<SpefNet> {
  return new Parser(source, emit).nets();
}

class Parser {
  private readonly scanner: Scanner;
  private readonly names = new Map<string, string>();
  private readonly units: Partial<Record<keyof typeof UNITS, number>> = {};
  private readonly said = new Set<string>();
  private brackets = '[]';
  private hierarchy = '/';
  private delimiter = ':';

  constructor(
    private readonly source: Source,
    private readonly emit: Emit,
  ) {
    this.scanner = new Scanner(source, SYNTAX);
  }

  *nets(): Generator<SpefNet> {
    const { scanner } = this;
    if (!scanner.is('*SPEF')) throw scanner.expected('"*SPEF"', 'Check that this is a SPEF file.');
    while (!scanner.atEnd()) {
      const offset = scanner.start;
      const keyword = scanner.word().toUpperCase();
      if (keyword === '*D_NET') yield this.net(offset);
      else if (keyword === '*NAME_MAP')
        while (!this.atKeyword()) this.names.set(scanner.word(), scanner.word());
      else if (/^\*[RD]_P?NET$/.test(keyword)) {
        if (keyword === '*R_NET') this.caveat(offset, 'Reduced nets (*R_NET) are not read.');
        scanner.skipPast('*END');
      } else this.header(keyword, offset);
    }
  }

  private header(keyword: string, offset: number): void {
    const words = this.untilKeyword();
    const text = words.join('');
    if (keyword === '*DIVIDER') this.hierarchy = text.at(0) ?? '/';
    else if (keyword === '*DELIMITER') this.delimiter = text.at(0) ?? ':';
    else if (keyword === '*BUS_DELIMITER' && text.length === 2) this.brackets = text;
    else if (keyword === '*DESIGN_FLOW' && words.some((word) => /^PIN_CAP\s+INPUT/i.test(word)))
      this.caveat(
        offset,
        "The nets hold their pins' capacitances, which the timer adds again. Write the file without them.",
      );
    else if (keyword === '*C_UNIT' || keyword === '*R_UNIT') {
      const { base, ours } = UNITS[keyword];
      const size = parseUnit(text.toLowerCase(), base);
      if (size === undefined) {
        const message = `${quote(words.join(' '))} is not a unit for ${keyword}.`;
        throw this.source.error(offset, {
          code: 'bad-unit',
          message,
          remedy: 'Write it like 1 PF, 1 FF, 1 OHM or 1 KOHM.',
        });
      }
      this.units[keyword] = size / ours;
    }
  }

  private net(offset: number): SpefNet {
    const { scanner } = this;
    const net: SpefNet = {
      name: this.name(scanner.word()),
      offset,
      total: this.value('*C_UNIT'),
      pins: [],
      capacitors: [],
      resistors: [],
    };
    while (!scanner.accept('*END')) {
      if (scanner.atEnd()) throw this.source.cutOff(`the net ${quote(net.name)} has no *END`);
      if (!this.atKeyword() || scanner.is('*D_NET')) throw scanner.expected('"*END" or a section of the net');
      const keyword = scanner.word().toUpperCase();
      if (keyword === '*P' || keyword === '*I') net.pins.push(this.node());
      if (keyword !== '*CAP' && keyword !== '*RES') this.untilKeyword();
      while (!this.atKeyword()) {
        scanner.integer('the number of an element');
        const node = this.node();
        if (keyword === '*RES')
          net.resistors.push({ node, other: this.node(), value: this.value('*R_UNIT') });
        else
          net.capacitors.push({
            node,
            other: VALUE.test(scanner.peek()) ? undefined : this.node(),
            value: this.value('*C_UNIT'),
          });
        if (scanner.accept('*SC')) while (/^\d+:/.test(scanner.peek())) scanner.advance();
      }
    }
    return net;
  }

  private value(kind: keyof typeof UNITS): number {
    const { scanner, source } = this;
    const offset = scanner.start;
    const unit = this.units[kind];
    if (unit === undefined)
      throw source.error(offset, {
        code: 'bad-unit',
        message: `The header has no ${kind}.`,
        remedy: 'Add that line to it.',
      });
    if (!scanner.peek().includes(':')) return unit * scanner.number('a capacitance or a resistance', 0);
    const word = scanner.word();
    const typical = VALUE.test(word) ? Number(word.split(':')[1]) : NaN;
    this.caveat(offset, 'Of the three values that the file gives, only the typical one is used.');
    if (typical >= 0 && typical < Infinity) return unit * typical;
    const message = `${quote(word)} is not a capacitance or a resistance.`;
    throw source.error(offset, {
      code: 'bad-number',
      message,
      remedy: 'Write one number, or three with colons between.',
    });
  }

  private node(): string {
    const word = this.scanner.word('a node');
    const at = word.lastIndexOf(this.delimiter);
    if (at <= 0 || word[at - 1] === '\\') return this.name(word);
    return this.name(word.slice(0, at)) + DIVIDER + this.name(word.slice(at + 1));
  }

  private name(written: string): string {
    const name = written[0] === '*' ? this.names.get(written) : written;
    if (name === undefined) {
      const message = `The name map has no ${quote(written)}.`;
      throw this.source.error(this.scanner.previousEnd - 1, {
        code: 'bad-syntax',
        message,
        remedy: 'Write the file again in full.',
      });
    }
    const characters = this.brackets + this.hierarchy;
    return plainName(characters === '[]/' ? name : respell(name, characters, '[]/'));
  }

  private atKeyword(): boolean {
    const { scanner } = this;
    return scanner.atEnd() || (scanner.kind === 'word' && KEYWORD.test(scanner.peek()));
  }

  private untilKeyword(): string[] {
    const words: string[] = [];
    while (!this.atKeyword()) words.push(this.scanner.word());
    return words;
  }

  private caveat(offset: number, message: string): void {
    if (this.said.has(message)) return;
    this.said.add(message);
    this.emit({
      type: 'warning',
      message,
      file: this.source.path,
      line: this.source.lineAt(offset),
      caveat: true,
    });
  }
}

import type { Span } from '../def/reading.js';
import { startsWiring } from '../def/wiring.js';
import type { LefDefScanner } from '../scanner.js';

/** A word, or a group of them. The span takes in the white space before it, so that it can be cut out cleanly. */
export interface Part extends Span {
  /** Where its first word starts. */
  readonly first: number;
}

export interface Word extends Part {
  /** In the design's spelling. */
  readonly name: string;
}

/** `( cell pin )` */
export interface Connection extends Part {
  readonly cell: string;
  readonly pin: string;
}

/** `+ KEYWORD ...` */
export interface Clause extends Part {
  readonly keyword: string;
}

/** One `- name ... ;` of any section, in the parts that an edit may replace. */
export interface Item extends Span {
  /** What stands before the first clause, apart from connections: the name, and then a master or members. */
  readonly words: readonly Word[];
  readonly connections: readonly Connection[];
  readonly clauses: readonly Clause[];
  /** Where one more connection belongs, and where one more clause. */
  readonly headEnd: number;
  readonly tail: number;
}

/** Reads the item whose "-" the scanner rests on. The reader has accepted it, so its form is known to be right. */
export function scanItem(scanner: LefDefScanner): Item {
  const { start } = scanner;
  const atClauseEnd = (): boolean => scanner.is('+') || scanner.is(';') || scanner.atEnd();
  const words: Word[] = [];
  const connections: Connection[] = [];
  scanner.advance();
  while (words.length === 0 || !atClauseEnd()) {
    const part = { start: scanner.previousEnd, first: scanner.start };
    if (words.length > 0 && scanner.accept('(')) {
      const cell = scanner.name('a name');
      const pin = scanner.name('a name');
      scanner.skipPast(')');
      connections.push({ ...part, cell, pin, end: scanner.previousEnd });
    } else words.push({ ...part, name: scanner.name('a name'), end: scanner.previousEnd });
  }
  const headEnd = scanner.previousEnd;

  const clauses: Clause[] = [];
  let inSubnet = false;
  while (!scanner.is(';') && !scanner.atEnd()) {
    const part = { start: scanner.previousEnd, first: scanner.start };
    const hasPlus = scanner.accept('+');
    const keyword = scanner.peek().toUpperCase();
    if (hasPlus) inSubnet = keyword === 'SUBNET';
    // A subnet's wires have no "+", and count as clauses all the same.
    do scanner.advance();
    while (!atClauseEnd() && !(inSubnet && startsWiring(scanner)));
    clauses.push({ ...part, keyword, end: scanner.previousEnd });
  }
  const tail = scanner.previousEnd;
  scanner.expect(';');
  return { start, end: scanner.previousEnd, words, connections, clauses, headEnd, tail };
}

import { CR, LF, quote, Scanner } from '@cellwright/text';
import type { Source, Syntax } from '@cellwright/text';

const SYNTAX: Syntax = {
  punctuation: '(){}:;,',
  quotes: '"',
  blockComments: [['/*', '*/']],
  lineComments: ['//'],
  commentsEndWords: true,
  continuation: true,
};

/** The groups that bear on timing. The rest, which is most of a file, is passed over. */
const WANTED = new Set(
  `library lu_table_template operating_conditions scaling_factors type wire_load cell pin bus bundle ff ff_bank latch latch_bank statetable timing
   cell_rise cell_fall rise_transition fall_transition rise_constraint fall_constraint`.split(/\s+/),
);

/** The attributes of use that a group may have many of. Each is kept as a group with `values`. */
const REPEATED = new Set(['fanout_length', 'include_file']);

export interface Attribute {
  readonly values: readonly string[];
  readonly offset: number;
  /** Of an attribute that came from an included file. */
  readonly source?: Source;
}

/** `kind (names) { attribute : value; attribute (values); groups }` */
export class Group {
  readonly attributes = new Map<string, Attribute>();
  readonly groups: Group[] = [];

  constructor(
    readonly source: Source,
    readonly offset: number,
    readonly kind: string,
    readonly names: readonly string[],
  ) {}

  all(...kinds: string[]): Group[] {
    return this.groups.filter(({ kind }) => kinds.includes(kind));
  }

  text(name: string): string | undefined {
    return this.attributes.get(name)?.values[0];
  }

  number(name: string): number | undefined {
    const numbers = this.numbers(name);
    if (numbers && numbers.length !== 1)
      throw this.error(name, 'bad-number', `${name} is not one number.`, 'Write a number, such as 0.5.');
    return numbers?.[0];
  }

  /** The numbers of all the attribute's values, each of which may be a list. */
  numbers(name: string): number[] | undefined {
    const words = this.attributes
      .get(name)
      ?.values.join(' ')
      .match(/[^\s,\\]+/g);
    return words?.map((word) => {
      const value = Number(word);
      if (Math.abs(value) < 1e15) return value;
      const message = `${name} has ${quote(word)}, which is not a usable number.`;
      throw this.error(name, 'bad-number', message, 'Write a plain number, such as 0.5 or 1e-3.');
    });
  }

  /** An error at the attribute, or at the group if it has no such attribute. */
  error(attribute: string, code: string, message: string, remedy: string): Error {
    const { source = this.source, offset } = this.attributes.get(attribute) ?? this;
    return source.error(offset, { code, message, remedy });
  }
}

/** The file's `library` groups. */
export function parseLibraries(source: Source): Group[] {
  const scanner = new Scanner(source, SYNTAX);
  const file = new Group(source, 0, 'file', []);
  do {
    if (!scanner.is('library')) throw scanner.expected('"library"', 'Check that this is a Liberty file.');
    parseStatement(scanner, file);
  } while (!scanner.atEnd());
  if (file.groups.length === 0) throw source.cutOff('its library has no body');
  return file.groups;
}

/** A file that `include_file` names: statements that belong to the group around that line. */
export function parseFragment(source: Source): Group {
  const scanner = new Scanner(source, SYNTAX);
  const file = new Group(source, 0, 'file', []);
  while (!scanner.atEnd()) parseStatement(scanner, file);
  return file;
}

function parseStatement(scanner: Scanner, parent: Group): void {
  const offset = scanner.start;
  const name = scanner.word('an attribute or a group').toLowerCase();
  if (scanner.accept(':')) parent.attributes.set(name, { values: [simpleValue(scanner)], offset });
  else {
    const values = parseArguments(scanner);
    if (REPEATED.has(name)) parent.groups.push(entryOf(new Group(scanner.source, offset, name, []), values));
    else if (!scanner.is('{')) parent.attributes.set(name, { values, offset });
    else if (!WANTED.has(name)) scanner.skipGroup('{', '}');
    else parent.groups.push(parseBody(scanner, new Group(scanner.source, offset, name, values)));
  }
  while (scanner.accept(';'));
}

function entryOf(group: Group, values: readonly string[]): Group {
  group.attributes.set('values', { values, offset: group.offset });
  return group;
}

function parseBody(scanner: Scanner, group: Group): Group {
  scanner.expect('{');
  scanner.nested(() => {
    while (!scanner.accept('}')) parseStatement(scanner, group);
  });
  return group;
}

/** A value may be an expression without quotes, and may end with its line in place of a semicolon. */
function simpleValue(scanner: Scanner): string {
  if (scanner.kind === 'string') return scanner.word();
  if (scanner.kind !== 'word' && !scanner.is('(')) throw scanner.expected('a value');
  const { start, source } = scanner;
  const onNewLine = (): boolean =>
    source.bytes.subarray(scanner.previousEnd, scanner.start).some((byte) => byte === LF || byte === CR);
  do scanner.advance();
  while (!scanner.atEnd() && !scanner.is(';') && !scanner.is('}') && !onNewLine());
  return source.text(start, scanner.previousEnd);
}

function parseArguments(scanner: Scanner): string[] {
  const values: string[] = [];
  scanner.expect('(');
  while (!scanner.accept(')')) {
    let value = scanner.word('a value or ")"');
    // A range of bits, as in D[3:0].
    while (scanner.accept(':')) value += `:${scanner.word()}`;
    values.push(value);
    scanner.accept(',');
  }
  return values;
}

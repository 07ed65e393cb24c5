import { PinDirection } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Source } from '@cellwright/text';
import { bitsOf, declare, parseExpression, parseRange } from './expression.js';
import { ONE, ZERO } from './module.js';
import type { Connection, Module } from './module.js';
import { VerilogScanner } from './scanner.js';

const DIRECTIONS = new Map<string, PinDirection>([
  ['input', PinDirection.Input],
  ['output', PinDirection.Output],
  ['inout', PinDirection.Inout],
]);
const NET_TYPES = ['wire', 'tri', 'wand', 'wor', 'reg', 'logic', 'supply0', 'supply1'];
const PASSED_OVER = ['parameter', 'localparam', 'defparam', 'specparam'];
const BEHAVIOUR =
  /^(always(_\w+)?|initial|function|task|generate|genvar|integer|for|if|x?n?or|n?and|not|buf|(buf|not)if[01])$/;
const KEYWORDS = new Set([
  ...DIRECTIONS.keys(),
  ...NET_TYPES,
  ...PASSED_OVER,
  'assign',
  'specify',
  'endmodule',
]);

/** Adds the file's modules to `modules`. Those that `isCell` knows are models of library cells, and are skipped. */
export function parseModules(
  source: Source,
  modules: Map<string, Module>,
  isCell: (name: string) => boolean,
): void {
  const scanner = new VerilogScanner(source);
  do {
    scanner.skipAttributes();
    const offset = scanner.start;
    scanner.expect('module');
    const name = scanner.identifier('the name of a module');
    if (modules.has(name)) {
      const message = `There is already a module named ${quote(name)}.`;
      throw source.error(offset, {
        code: 'duplicate-name',
        message,
        remedy: 'Rename or remove one of the two.',
      });
    }
    if (isCell(name)) scanner.skipPast('endmodule');
    else {
      const module = {
        name,
        source,
        offset,
        ports: [],
        wires: new Map(),
        instances: [],
        joined: [],
        bitCount: 0,
      };
      parseModule(scanner, module);
      modules.set(name, module);
    }
    scanner.accept(';');
  } while (!scanner.atEnd());
}

function parseModule(scanner: VerilogScanner, module: Module): void {
  if (scanner.accept('#')) scanner.skipGroup('(', ')');
  if (scanner.accept('(')) parsePortList(scanner, module);
  scanner.expect(';');
  for (;;) {
    scanner.skipAttributes();
    if (scanner.accept(';')) continue;
    const keyword = statementKeyword(scanner);
    if (keyword === 'endmodule') break;
    if (keyword === undefined) parseInstances(scanner, module);
    else if (keyword === 'specify') scanner.skipPast('endspecify');
    else if (PASSED_OVER.includes(keyword)) scanner.skipPast(';');
    else if (keyword === 'assign') parseAssigns(scanner, module);
    else parseDeclaration(scanner, module, keyword);
  }
  const lacking = module.ports.find((port) => module.wires.get(port)?.direction === undefined);
  if (lacking === undefined) return;
  throw module.source.error(module.offset, {
    code: 'bad-port',
    message: `Port ${quote(lacking)} of module ${quote(module.name)} has no direction.`,
    remedy: 'Declare it as input, output or inout.',
  });
}

/** Consumes the keyword that starts a statement, if one does. `Reg r (...)` is an instance, and `WIRE w;` is not. */
function statementKeyword(scanner: VerilogScanner): string | undefined {
  const { start } = scanner;
  const text = scanner.peek();
  if (BEHAVIOUR.test(text)) throw scanner.notStructural(`behavioural Verilog (${quote(text)})`);
  const keyword = text.toLowerCase();
  if (!KEYWORDS.has(keyword)) return undefined;
  scanner.advance();
  if (keyword === text || keyword === 'endmodule') return keyword;
  const next = scanner.start;
  if (!scanner.is('#')) scanner.advance();
  const isInstance = scanner.is('(') || scanner.is('#');
  scanner.seek(isInstance ? start : next);
  return isInstance ? undefined : keyword;
}

/** Consumes one of the words, unless it is itself the name that is being declared. */
function modifier(scanner: VerilogScanner, words: readonly string[]): string | undefined {
  const { start } = scanner;
  const word = words.find((known) => scanner.accept(known));
  if (word === undefined || scanner.kind === 'word' || scanner.is('[')) return word;
  scanner.seek(start);
  return undefined;
}

function parseType(scanner: VerilogScanner): [number, number] | undefined {
  while (modifier(scanner, [...NET_TYPES, 'signed']));
  return scanner.accept('[') ? parseRange(scanner) : undefined;
}

/** Bare names, or declarations as in Verilog-2001. */
function parsePortList(scanner: VerilogScanner, module: Module): void {
  let direction: PinDirection | undefined;
  let range: [number, number] | undefined;
  if (scanner.accept(')')) return;
  do {
    scanner.skipAttributes();
    const keyword = modifier(scanner, [...DIRECTIONS.keys()]);
    if (keyword) [direction, range] = [DIRECTIONS.get(keyword), parseType(scanner)];
    const name = scanner.identifier('the name of a port');
    module.ports.push(name);
    if (direction) declare(scanner, module, name, range).direction = direction;
  } while (scanner.accept(','));
  scanner.expect(')');
}

function parseDeclaration(scanner: VerilogScanner, module: Module, keyword: string): void {
  const range = parseType(scanner);
  do {
    const wire = declare(scanner, module, scanner.identifier('the name of a wire'), range);
    wire.direction = DIRECTIONS.get(keyword) ?? wire.direction;
    if (scanner.accept('=')) join(module, bitsOf(wire), parseExpression(scanner, module));
    if (keyword.startsWith('supply'))
      for (const bit of bitsOf(wire)) module.joined.push(bit, keyword === 'supply1' ? ONE : ZERO);
  } while (scanner.accept(','));
  scanner.expect(';');
}

function parseAssigns(scanner: VerilogScanner, module: Module): void {
  do {
    const target = parseExpression(scanner, module);
    scanner.expect('=');
    join(module, target, parseExpression(scanner, module));
  } while (scanner.accept(','));
  scanner.expect(';');
}

/** A short value is extended with zeros. */
function join(module: Module, target: readonly number[], value: readonly number[]): void {
  target.forEach((bit, at) => module.joined.push(bit, value[at] ?? ZERO));
}

function parseInstances(scanner: VerilogScanner, module: Module): void {
  const offset = scanner.start;
  const type = scanner.identifier('a declaration, an instance or endmodule');
  if (scanner.accept('#')) scanner.skipGroup('(', ')');
  do {
    const name = scanner.identifier('the name of an instance');
    if (scanner.is('[')) throw scanner.notStructural('an array of instances');
    scanner.expect('(');
    const connections: Connection[] = [];
    if (!scanner.is(')'))
      do connections.push(parseConnection(scanner, module));
      while (scanner.accept(','));
    scanner.expect(')');
    module.instances.push({ type, name, connections, offset });
  } while (scanner.accept(','));
  scanner.expect(';');
}

function parseConnection(scanner: VerilogScanner, module: Module): Connection {
  const value = (): number[] => (scanner.is(')') || scanner.is(',') ? [] : parseExpression(scanner, module));
  if (!scanner.accept('.')) return { bits: value() };
  const port = scanner.identifier('the name of a port');
  scanner.expect('(');
  const bits = value();
  scanner.expect(')');
  return { port, bits };
}

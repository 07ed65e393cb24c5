import { quote } from '@cellwright/text';
import type { Source } from '@cellwright/text';
import { bitsOf, declare, parseExpression, parseRange } from './expression.js';
import { NOTHING } from './module.js';
import type { CellModel, Connection, Instance, Module, Value } from './module.js';
import {
  applyNetType,
  DIRECTIONS,
  NET_TYPES,
  parseCellModel,
  parsePortList,
  parseType,
  resolvePorts,
} from './ports.js';
import { VerilogScanner } from './scanner.js';

/** What one instance of an array counts for, against the file's allowance of bits. */
const BITS_AN_INSTANCE = 8;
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

/** What the files define between them. */
export interface Definitions {
  readonly modules: Map<string, Module>;
  /** The modules that have the name of a library cell. Only their ports are read. */
  readonly models: Map<string, CellModel>;
}

/** Adds one file to `definitions`. */
export function parseModules(
  source: Source,
  { modules, models }: Definitions,
  isCell: (name: string) => boolean,
): void {
  const scanner = new VerilogScanner(source);
  do {
    scanner.skipAttributes();
    const offset = scanner.start;
    if (scanner.accept('primitive')) {
      // A truth table, which only the models of cells use.
      scanner.skipPast('endprimitive');
      continue;
    }
    if (!scanner.accept('macromodule')) scanner.expect('module');
    const name = scanner.identifier('the name of a module');
    if (modules.has(name)) {
      const message = `There is already a module named ${quote(name)}.`;
      throw source.error(offset, {
        code: 'duplicate-name',
        message,
        remedy: 'Rename or remove one of the two.',
      });
    }
    if (isCell(name)) models.set(name, parseCellModel(scanner));
    else {
      const module = {
        name,
        source,
        offset,
        ports: [],
        wires: new Map(),
        instances: [],
        joined: [],
        pulled: [],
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
  const ports = scanner.accept('(') ? parsePortList(scanner, module) : [];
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
  resolvePorts(scanner, module, ports);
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

function parseDeclaration(scanner: VerilogScanner, module: Module, keyword: string): void {
  const { range, isSigned, netType = keyword } = parseType(scanner);
  do {
    const wire = declare(scanner, module, scanner.identifier('the name of a wire'), range);
    wire.direction = DIRECTIONS.get(keyword) ?? wire.direction;
    wire.isSigned ||= isSigned;
    applyNetType(module, wire, netType);
    if (scanner.accept('=')) join(module, bitsOf(wire), parseExpression(scanner, module));
  } while (scanner.accept(','));
  scanner.expect(';');
}

function parseAssigns(scanner: VerilogScanner, module: Module): void {
  scanner.skipStrength();
  scanner.skipDelay();
  do {
    const target = parseExpression(scanner, module);
    scanner.expect('=');
    join(module, target.bits, parseExpression(scanner, module));
  } while (scanner.accept(','));
  scanner.expect(';');
}

function join(module: Module, target: readonly number[], { bits, fill }: Value): void {
  target.forEach((bit, at) => module.joined.push(bit, bits[at] ?? fill));
}

function parseInstances(scanner: VerilogScanner, module: Module): void {
  const offset = scanner.start;
  const type = scanner.identifier('a declaration, an instance or endmodule');
  scanner.skipDelay();
  do {
    const name = scanner.identifier('the name of an instance');
    const range = scanner.accept('[') ? parseRange(scanner) : undefined;
    scanner.expect('(');
    const connections: Connection[] = [];
    if (!scanner.is(')'))
      do connections.push(parseConnection(scanner, module));
      while (scanner.accept(','));
    scanner.expect(')');
    const instance = { type, name, connections, offset };
    if (range) addArray(scanner, module, instance, range);
    else module.instances.push(instance);
  } while (scanner.accept(','));
  scanner.expect(';');
}

function addArray(
  scanner: VerilogScanner,
  module: Module,
  instance: Instance,
  [left, right]: [number, number],
): void {
  const count = Math.abs(left - right) + 1;
  scanner.spend(count * BITS_AN_INSTANCE);
  for (let place = 0; place < count; place++) {
    const name = `${instance.name}[${left >= right ? right + place : right - place}]`;
    module.instances.push({ ...instance, name, array: { place, count } });
  }
}

function parseConnection(scanner: VerilogScanner, module: Module): Connection {
  const value = (): Value =>
    scanner.is(')') || scanner.is(',') ? NOTHING : parseExpression(scanner, module);
  if (!scanner.accept('.')) return value();
  const { start } = scanner;
  const port = scanner.identifier('the name of a port');
  if (scanner.is(',') || scanner.is(')')) {
    // `.clk` is short for `.clk(clk)`.
    scanner.seek(start);
    return { port, ...value() };
  }
  scanner.expect('(');
  const connection = { port, ...value() };
  scanner.expect(')');
  return connection;
}

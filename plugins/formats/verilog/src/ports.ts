import { PinDirection } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { bitsOf, declare, parseExpression, parseRange } from './expression.js';
import { NOTHING, ONE, wireOf, ZERO } from './module.js';
import type { CellModel, Module, Value, Wire } from './module.js';
import type { VerilogScanner } from './scanner.js';

export const DIRECTIONS = new Map<string, PinDirection>([
  ['input', PinDirection.Input],
  ['output', PinDirection.Output],
  ['inout', PinDirection.Inout],
]);
export const NET_TYPES =
  'wire uwire tri tri0 tri1 triand trior trireg wand wor reg logic supply0 supply1'.split(' ');
const MODIFIERS = [...NET_TYPES, 'signed', 'unsigned', 'scalared', 'vectored', 'var'];

/** An entry of a port list. What it stands for is read, at `offset`, once the wires have been declared. */
interface ListedPort {
  readonly name?: string;
  readonly offset?: number;
}

interface WireType {
  readonly range?: [number, number];
  readonly isSigned: boolean;
  readonly netType?: string;
}

/** Consumes one of the words, unless it is itself the name that is being declared. */
function modifier(scanner: VerilogScanner, words: readonly string[]): string | undefined {
  const { start } = scanner;
  const word = words.find((known) => scanner.accept(known));
  if (word === undefined || scanner.kind === 'word' || scanner.is('[') || scanner.is('#')) return word;
  scanner.seek(start);
  return undefined;
}

/** What stands between a declaration's first keyword and its names. */
export function parseType(scanner: VerilogScanner): WireType {
  const words: string[] = [];
  scanner.skipStrength();
  for (let word = modifier(scanner, MODIFIERS); word; word = modifier(scanner, MODIFIERS)) words.push(word);
  const range = scanner.accept('[') ? parseRange(scanner) : undefined;
  scanner.skipDelay();
  return {
    range,
    isSigned: words.includes('signed'),
    netType: words.find((word) => NET_TYPES.includes(word)),
  };
}

/** A supply is a constant. A pulled wire is one unless something drives it. */
export function applyNetType(module: Module, wire: Wire, netType = 'wire'): void {
  if (!/[01]$/.test(netType)) return;
  wire.isSupply = netType.startsWith('supply');
  const pairs = wire.isSupply ? module.joined : module.pulled;
  for (const bit of bitsOf(wire)) pairs.push(bit, netType.endsWith('1') ? ONE : ZERO);
}

/** Reads from after `(`: names or expressions, or declarations as in Verilog-2001. */
export function parsePortList(scanner: VerilogScanner, module: Module): ListedPort[] {
  const ports: ListedPort[] = [];
  let declared: (WireType & { direction?: PinDirection }) | undefined;
  if (scanner.accept(')')) return ports;
  do {
    scanner.skipAttributes();
    const keyword = modifier(scanner, [...DIRECTIONS.keys()]);
    if (keyword) declared = { ...parseType(scanner), direction: DIRECTIONS.get(keyword) };
    if (!declared) {
      ports.push(skipPortExpression(scanner));
      continue;
    }
    const offset = scanner.start;
    const wire = declare(scanner, module, scanner.identifier('the name of a port'), declared.range);
    wire.direction = declared.direction;
    wire.isSigned = declared.isSigned;
    applyNetType(module, wire, declared.netType);
    ports.push({ name: wire.name, offset });
  } while (scanner.accept(','));
  scanner.expect(')');
  return ports;
}

/** `a`, `a[1:0]`, `{a, b}`, `.name(any of these)` or nothing. */
function skipPortExpression(scanner: VerilogScanner): ListedPort {
  if (scanner.is(',') || scanner.is(')')) return {};
  if (scanner.accept('.')) {
    const name = scanner.identifier('the name of a port');
    const open = scanner.start;
    scanner.expect('(');
    const offset = scanner.is(')') ? undefined : scanner.start;
    scanner.seek(open);
    scanner.skipGroup('(', ')');
    return { name, offset };
  }
  const offset = scanner.start;
  const name = scanner.is('{') ? undefined : scanner.identifier('the name of a port');
  if (name === undefined) scanner.skipGroup('{', '}');
  else if (scanner.is('[')) scanner.skipGroup('[', ']');
  else return { name, offset };
  return { offset };
}

/** Fills in `module.ports`, at the end of the module. */
export function resolvePorts(scanner: VerilogScanner, module: Module, listed: readonly ListedPort[]): void {
  const end = scanner.start;
  const values = listed.map(({ offset }): Value => {
    if (offset === undefined) return NOTHING;
    scanner.seek(offset);
    return parseExpression(scanner, module);
  });
  scanner.seek(end);
  const wires = [...module.wires.values()];
  values.forEach((value, at) => {
    const { name } = listed[at];
    const directions = new Set(value.bits.map((bit) => wireOf(wires, bit)?.direction));
    if (directions.has(undefined)) {
      throw module.source.error(module.offset, {
        code: 'bad-port',
        message: `Port ${quote(name ?? `number ${at + 1}`)} of module ${quote(module.name)} has no direction.`,
        remedy: 'Declare it as input, output or inout.',
      });
    }
    module.ports.push({ ...value, name, direction: directions.size === 1 ? [...directions][0] : undefined });
  });
}

/** Reads from after the name to after `endmodule`. A model may hold any Verilog, so all but its ports is passed over. */
export function parseCellModel(scanner: VerilogScanner): CellModel {
  const ports: string[] = [];
  const ascends = new Map<string, boolean>();
  let inHeader = true;
  let inDeclaration = false;
  let rising: boolean | undefined;
  scanner.skipDelay();
  while (!scanner.atEnd() && !scanner.is('endmodule')) {
    if (scanner.is('function') || scanner.is('task')) scanner.skipPast(`end${scanner.word()}`);
    else if (scanner.accept(';')) {
      inHeader = false;
      inDeclaration = false;
    } else if (modifier(scanner, [...DIRECTIONS.keys()])) {
      while (modifier(scanner, MODIFIERS));
      inDeclaration = true;
      rising = scanner.is('[') ? rangeAscends(scanner) : undefined;
    } else if (scanner.kind === 'word' && (inHeader || inDeclaration)) {
      const name = scanner.word().replace(/^\\/, '');
      if (inHeader) ports.push(name);
      if (inDeclaration && rising !== undefined) ascends.set(name, rising);
    } else scanner.advance();
  }
  scanner.expect('endmodule');
  return { ports, ascends };
}

/** The ends may be parameters. Then the one that is a plain number is the lower. */
function rangeAscends(scanner: VerilogScanner): boolean {
  const { start } = scanner;
  scanner.skipGroup('[', ']');
  const [left, right] = scanner.source
    .text(start + 1, scanner.previousEnd - 1)
    .split(':')
    .map(Number);
  return left < (Number.isNaN(right) ? Infinity : right);
}

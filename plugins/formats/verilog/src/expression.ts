import { quote } from '@cellwright/text';
import { FLOATING, ONE, ZERO } from './module.js';
import type { Module, Wire } from './module.js';
import type { VerilogScanner } from './scanner.js';

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };
/** Of a decimal constant, whose conversion is not linear in its length. */
const MAX_DIGITS = 2000;

/** A wire, part of a bus, a constant or a concatenation, as bits with the least significant first. */
export function parseExpression(scanner: VerilogScanner, module: Module): number[] {
  const bits = scanner.is('{')
    ? scanner.nested(() => parseConcatenation(scanner, module))
    : parseOperand(scanner, module);
  if (isOperator(scanner)) throw scanner.notStructural('a logic expression');
  return bits;
}

/** Reads from after `[`. One index is both ends. */
export function parseRange(scanner: VerilogScanner): [left: number, right: number] {
  const index = (): number => (scanner.accept('-') ? -1 : 1) * scanner.integer('the index of a bit', 0);
  const left = index();
  const right = scanner.accept(':') ? index() : left;
  scanner.expect(']');
  return [left, right];
}

/** The wire of that name, which is added if it is new. */
export function declare(scanner: VerilogScanner, module: Module, name: string, range?: Wire['range']): Wire {
  const known = module.wires.get(name);
  if (known && String(known.range) === String(range)) return known;
  if (known) {
    throw scanner.error({
      code: 'duplicate-name',
      message: `${quote(name)} was declared or used before with another width.`,
      remedy: 'Declare it once, above its first use.',
    });
  }
  const wire = { name, range, first: module.bitCount, width: range ? Math.abs(range[0] - range[1]) + 1 : 1 };
  scanner.spend(wire.width);
  module.bitCount += wire.width;
  module.wires.set(name, wire);
  return wire;
}

export function bitsOf({ first, width }: Pick<Wire, 'first' | 'width'>): number[] {
  return width === 1 ? [first] : Array.from({ length: width }, (_, offset) => first + offset);
}

function isOperator(scanner: VerilogScanner): boolean {
  if (scanner.kind !== 'punctuation') return scanner.is('?');
  return !scanner.is(')') && '~&|^!+-*/<>%('.includes(scanner.peek());
}

function parseConcatenation(scanner: VerilogScanner, module: Module): number[] {
  scanner.expect('{');
  const parts: number[][] = [];
  const { start } = scanner;
  const repeats = scanner.peekNumber();
  scanner.advance();
  if (Number.isInteger(repeats) && scanner.is('{')) {
    const bits = parseExpression(scanner, module);
    scanner.spend(repeats * Math.max(1, bits.length));
    for (let copy = 0; copy < repeats; copy++) parts.push(bits);
  } else {
    scanner.seek(start);
    do parts.push(parseExpression(scanner, module));
    while (scanner.accept(','));
  }
  scanner.expect('}');
  return parts.reverse().flat();
}

function parseOperand(scanner: VerilogScanner, module: Module): number[] {
  if (isOperator(scanner)) throw scanner.notStructural('a logic expression');
  if (/^[\d']/.test(scanner.peek())) return parseConstant(scanner);
  const name = scanner.identifier('a wire or a constant');
  const wire = module.wires.get(name) ?? declare(scanner, module, name);
  if (!scanner.accept('[')) {
    scanner.spend(wire.width);
    return bitsOf(wire);
  }
  const part = parseRange(scanner);
  const [left, right] = wire.range ?? [NaN, NaN];
  const [high, low] = part.map((index) => (left >= right ? index - right : right - index));
  if (!(low >= 0 && low <= high && high < wire.width)) {
    throw scanner.source.error(scanner.previousEnd - 1, {
      code: 'bad-index',
      message: `${quote(name)} has no bits [${part.join(':')}]: it is ${wire.range ? `[${left}:${right}]` : 'not declared as a bus'}.`,
      remedy: 'Correct the index or the declaration.',
    });
  }
  scanner.spend(high - low + 1);
  return bitsOf({ first: wire.first + low, width: high - low + 1 });
}

/** A constant without a size has as many bits as its digits. */
function parseConstant(scanner: VerilogScanner): number[] {
  const text = scanner.peek().toLowerCase().replaceAll('_', '');
  const [, size = '', base = 'd', digits = ''] = /^(?:(\d*)'s?([bodh]))?([\da-fxz?]+)$/.exec(text) ?? [];
  const bits = digitBits(base, digits);
  if (!bits) throw scanner.expected("a constant such as 1'b0 or 8'hff");
  const width = size === '' ? bits.length : Number(size);
  scanner.spend(width);
  scanner.advance();
  const extension = bits.at(-1) === FLOATING ? FLOATING : ZERO;
  return Array.from({ length: width }, (_, at) => bits[at] ?? extension);
}

function digitBits(base: string, digits: string): number[] | undefined {
  if (base === 'd') {
    if (/^[xz?]$/.test(digits)) return [FLOATING];
    const valid = /^\d+$/.test(digits) && digits.length <= MAX_DIGITS;
    return valid ? digitBits('b', BigInt(digits).toString(2)) : undefined;
  }
  const each = BITS_PER_DIGIT[base];
  const bits: number[] = [];
  for (const digit of [...digits].reverse()) {
    const value = parseInt(digit, 16);
    if (value >= 2 ** each) return undefined;
    for (let at = 0; at < each; at++)
      bits.push(Number.isNaN(value) ? FLOATING : (value >> at) & 1 ? ONE : ZERO);
  }
  return bits;
}

import { quote } from '@cellwright/text';
import { FLOATING, ONE, ZERO } from './module.js';
import type { Module, Value, Wire } from './module.js';
import type { VerilogScanner } from './scanner.js';

const BITS_PER_DIGIT: Readonly<Record<string, number>> = { b: 1, o: 3, h: 4 };
/** Of a decimal constant, whose conversion is not linear in its length. */
const MAX_DIGITS = 2000;
const UNSIZED_BITS = 32;

/** A wire, part of a bus, a constant or a concatenation. */
export function parseExpression(scanner: VerilogScanner, module: Module): Value {
  const isGroup = scanner.is('{') || scanner.is('(') || scanner.is('$signed') || scanner.is('$unsigned');
  const value = isGroup ? scanner.nested(() => parseGroup(scanner, module)) : parseOperand(scanner, module);
  if (isOperator(scanner)) throw scanner.notStructural('a logic expression');
  return value;
}

function parseGroup(scanner: VerilogScanner, module: Module): Value {
  if (scanner.is('{')) return { bits: parseConcatenation(scanner, module), fill: ZERO };
  const cast = scanner.is('(') ? undefined : scanner.word();
  scanner.expect('(');
  const value = parseExpression(scanner, module);
  scanner.expect(')');
  return cast === undefined ? value : valueOf(value.bits, cast === '$signed');
}

/** A signed value is extended with its highest bit, and any other with zeros. */
function valueOf(bits: readonly number[], isSigned = false): Value {
  return { bits, fill: (isSigned ? bits.at(-1) : undefined) ?? ZERO };
}

function parseIndex(scanner: VerilogScanner): number {
  return (scanner.accept('-') ? -1 : 1) * scanner.integer('the index of a bit', 0);
}

/** Reads from after `[`. One index is both ends. `within` is the range of the bus that `[i +: n]` selects from. */
export function parseRange(scanner: VerilogScanner, within?: Wire['range']): [left: number, right: number] {
  let left = parseIndex(scanner);
  let right = left;
  if (within && (scanner.is('+') || scanner.is('-'))) {
    const step = scanner.oneOf(['+', '-']) === '+' ? 1 : -1;
    scanner.expect(':');
    const end = left + step * (scanner.integer('a width', 1) - 1);
    if (step > 0 === within[0] > within[1]) left = end;
    else right = end;
  } else if (scanner.accept(':')) right = parseIndex(scanner);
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
  const parts: (readonly number[])[] = [];
  const { start } = scanner;
  const repeats = scanner.peekNumber();
  scanner.advance();
  if (Number.isInteger(repeats) && scanner.is('{')) {
    const { bits } = parseExpression(scanner, module);
    scanner.spend(repeats * Math.max(1, bits.length));
    for (let copy = 0; copy < repeats; copy++) parts.push(bits);
  } else {
    scanner.seek(start);
    do {
      const { bits, fill, isUnsized } = parseExpression(scanner, module);
      parts.push(isUnsized ? extended(bits, fill, Math.max(UNSIZED_BITS, bits.length)) : bits);
    } while (scanner.accept(','));
  }
  scanner.expect('}');
  return parts.reverse().flat();
}

function parseOperand(scanner: VerilogScanner, module: Module): Value {
  if (isOperator(scanner)) throw scanner.notStructural('a logic expression');
  if (/^[\d']/.test(scanner.peek())) return parseConstant(scanner);
  const name = scanner.identifier('a wire or a constant');
  const wire = module.wires.get(name) ?? declare(scanner, module, name);
  if (!scanner.accept('[')) {
    scanner.spend(wire.width);
    return valueOf(bitsOf(wire), wire.isSigned);
  }
  const part = parseRange(scanner, wire.range);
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
  return valueOf(bitsOf({ first: wire.first + low, width: high - low + 1 }));
}

function extended(bits: readonly number[], fill: number, width: number): number[] {
  return Array.from({ length: width }, (_, at) => bits[at] ?? fill);
}

/** A constant without a size has as many bits as its digits. */
function parseConstant(scanner: VerilogScanner): Value {
  const { start } = scanner;
  let text = scanner.word();
  // Spaces may stand on either side of the base.
  if (/^\d+$/.test(text) && scanner.peek().startsWith("'")) text += scanner.word();
  if (/'s?[bodh]$/i.test(text) && scanner.kind === 'word') text += scanner.word();
  text = text.toLowerCase().replaceAll('_', '');
  if (/^'[01xz]$/.test(text)) {
    const bits = digitBits('b', text[1]) as number[];
    return { bits, fill: bits[0], isUnsized: true };
  }
  const [, size = '', sign, base = 'd', digits] = /^(?:(\d*)'(s?)([bodh]))?([\da-fxz?]+)$/.exec(text) ?? [];
  const bits = digits === undefined ? undefined : digitBits(base, digits);
  if (!bits) {
    scanner.seek(start);
    throw scanner.expected("a constant such as 1'b0 or 8'hff");
  }
  const fill = bits.at(-1) === FLOATING ? FLOATING : ZERO;
  scanner.spend(size === '' ? bits.length + UNSIZED_BITS : Number(size), start);
  if (size === '') return { bits, fill, isUnsized: true };
  return valueOf(extended(bits, fill, Number(size)), sign === 's');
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

import { boxShape, compose, IDENTITY, transformShape, turnTowards } from '@cellwright/model';
import type { MaskLayout, MaskShape, Point, Transform } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';
import { extend } from './extensions.js';
import { CifScanner } from './scanner.js';
import { SymbolTable } from './symbols.js';
import { NANOMETRES, scopeOf } from './scope.js';
import type { Scope } from './scope.js';

const MIRRORS: Readonly<Record<string, Transform>> = {
  X: { ...IDENTITY, mirror: true, angle: 180 },
  Y: { ...IDENTITY, mirror: true },
};

/** Reads CIF 2.0, in nanometres. `name` is for the chip, unless that is one symbol with a name of its own. */
export function parseCif(source: Source, name: string, emit: Emit): MaskLayout {
  const scanner = new CifScanner(source);
  const table = new SymbolTable(source, name, emit);
  const outermost = scopeOf(table.top);
  const skipped = new Set<string>();
  let scope = outermost;

  for (let command = scanner.command(); command !== 'E'; command = scanner.command()) {
    if (command === '') throw source.cutOff('it has no end command', 'add a last line "E"');
    if (command === 'D') scope = define(scanner, table, scope, outermost);
    else if (command === 'L') scope.layer = scanner.name();
    else if (command === 'C') call(scanner, scope);
    else if ('BPRW'.includes(command)) scope.definition.shapes.push(shape(command, scanner, scope));
    else if (/\d/.test(command)) {
      const unknown = extend(command + scanner.rest(), scanner, scope);
      if (unknown !== undefined && !skipped.has(unknown)) {
        skipped.add(unknown);
        emit(
          source.warning(scanner.start, `User extension ${quote(unknown)} is not known, and is left out.`),
        );
      }
    } else {
      const remedy = 'A command starts with one of B, P, W, R, L, C, D and E, or with a digit.';
      throw scanner.error('bad-syntax', `No command starts with ${quote(command)}.`, remedy);
    }
    scanner.endCommand();
  }
  if (scope !== outermost) throw scanner.error('bad-syntax', 'The file ends within a symbol.', 'Add "DF;".');
  if (/[\d;]/.test(source.text(scanner.start, scanner.start + 1000).replace(/^E\w*\s*;?|\(.*/gs, '')))
    emit(source.warning(scanner.start, 'What follows the end command is left out.'));

  const symbols = table.finish();
  const layers = new Set(symbols.flatMap(({ shapes }) => shapes.map(({ layer }) => layer)));
  if (layers.size === 0) throw scanner.error('empty-layout', 'The file draws nothing.', 'Give another file.');
  return { scale: NANOMETRES, layers: [...layers], symbols };
}

/** DS, DF and DD. Returns the scope of the commands that follow. */
function define(scanner: CifScanner, table: SymbolTable, scope: Scope, outermost: Scope): Scope {
  const verb = scanner.letter('SFD', 'DS, DF or DD');
  if (verb === 'F') {
    if (scope === outermost) throw scanner.error('bad-syntax', 'DF ends no symbol.', 'Remove it.');
    return outermost;
  }
  if (scope !== outermost)
    throw scanner.error('bad-syntax', `D${verb} cannot be within a symbol.`, 'Put "DF;" before it.');
  const number = scanner.integer('the number of a symbol', 0);
  if (verb === 'D') {
    table.deleteFrom(number);
    return outermost;
  }
  const [times, over] = scanner.hasNumber
    ? [scanner.integer('the multiplier of a scale', 1), scanner.integer('the divisor of a scale', 1)]
    : [1, 1];
  return scopeOf(table.define(number, scanner.start), times, over);
}

function shape(command: string, scanner: CifScanner, { layer, ends, length, place }: Scope): MaskShape {
  if (layer === undefined)
    throw scanner.error('no-layer', 'A shape is on no layer.', 'Put an L command before it, in its symbol.');
  const size = (what: string): number => length(scanner.integer(what, 0));
  const path = (): Point[] => {
    const points = [place(scanner.point('a corner'))];
    while (scanner.hasNumber) points.push(place(scanner.point('a corner')));
    return points;
  };
  if (command === 'P') return { kind: 'polygon', layer, points: path() };
  if (command === 'W') return { kind: 'path', layer, ends, width: size('a width'), points: path() };
  if (command === 'R') {
    const width = size('a diameter');
    return { kind: 'path', layer, ends: 'round', width, points: [place(scanner.point('a centre'))] };
  }
  const [x1, y1] = [size('the length of a box') / 2, size('the width of a box') / 2];
  const centre = place(scanner.point('a centre'));
  const turn = scanner.hasNumber ? turnTowards(scanner.point('a direction')) : IDENTITY;
  return transformShape({ ...turn, ...centre }, boxShape(layer, { x0: -x1, y0: -y1, x1, y1 }));
}

/** The steps of a transformation apply in the order in which they are written. */
function call(scanner: CifScanner, scope: Scope): void {
  const symbol = scanner.integer('the number of a symbol', 0);
  let transform = IDENTITY;
  while (!scanner.atSemicolon) {
    const verb = scanner.letter('TMR', 'T, MX, MY, R or ";"');
    if (verb === 'M') transform = compose(transform, MIRRORS[scanner.letter('XY', 'MX or MY')]);
    else if (verb === 'R') transform = compose(transform, turnTowards(scanner.point('a direction')));
    else transform = compose(transform, { ...IDENTITY, ...scope.place(scanner.point('a translation')) });
  }
  const { name, shifts = [{ x: 0, y: 0 }] } = scope.nextCall;
  for (const shift of shifts) {
    const moved = compose(transform, { ...IDENTITY, ...shift });
    scope.definition.calls.push({ ...moved, symbol, name, offset: scanner.start });
  }
  scope.nextCall = {};
}

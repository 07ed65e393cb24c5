import { boundingRect, MIRROR_X, MIRROR_Y, QUARTER_TURN } from '@cellwright/model';
import type { Rect } from '@cellwright/model';
import { quote, Scanner } from '@cellwright/text';
import type { Emit, Source, Syntax } from '@cellwright/text';
import { MODULE_TYPES, SIDES, TERMINAL_TYPES } from './modules.js';
import type { Instance, Module, Position, Terminal } from './modules.js';

const SYNTAX: Syntax = { punctuation: ';', blockComments: [['/*', '*/']], commentsEndWords: true };
const SECTIONS = ['IOLIST', 'NETWORK', 'PLACEMENT', 'CRITICALNETS'] as const;
const STATEMENTS = ['TYPE', 'DIMENSIONS', 'WIDTH', 'HEIGHT', ...SECTIONS, 'ENDMODULE'] as const;

/** The modules of one file, of which there is at least one. */
export function parseModules(source: Source, emit: Emit): Module[] {
  const scanner = new Scanner(source, SYNTAX);
  const modules: Module[] = [];
  do modules.push(parseModule(scanner, emit));
  while (!scanner.atEnd());
  return modules;
}

function parseModule(scanner: Scanner, emit: Emit): Module {
  const { source, start: offset } = scanner;
  scanner.expect('MODULE');
  const name = scanner.word('the name of a module');
  scanner.expect(';');
  let type: Module['type'] | undefined;
  let box: Rect = { x0: 0, y0: 0, x1: 0, y1: 0 };
  const terminals: Terminal[] = [];
  const network: Instance[] = [];
  const positions: Position[] = [];
  for (let keyword = ''; keyword !== 'ENDMODULE'; scanner.expect(';')) {
    keyword = scanner.oneOf(STATEMENTS);
    if (keyword === 'TYPE') type = scanner.oneOf(MODULE_TYPES);
    else if (keyword === 'DIMENSIONS') box = parseOutline(scanner, emit);
    else if (keyword === 'WIDTH') box = { ...box, x1: box.x0 + scanner.number('a width', 0) };
    else if (keyword === 'HEIGHT') box = { ...box, y1: box.y0 + scanner.number('a height', 0) };
    else if (keyword === 'IOLIST') parseLines(scanner, keyword, () => terminals.push(parseTerminal(scanner)));
    else if (keyword === 'NETWORK') parseLines(scanner, keyword, () => network.push(parseInstance(scanner)));
    else if (keyword === 'PLACEMENT')
      parseLines(scanner, keyword, () => positions.push(parsePosition(scanner)));
    else if (keyword === 'CRITICALNETS') {
      emit(source.warning(scanner.start, 'The limits of CRITICALNETS are ignored.'));
      scanner.skipPast('ENDCRITICALNETS');
    }
  }
  if (type && (type === 'PARENT' || (box.x1 > box.x0 && box.y1 > box.y0)))
    return { name, type, box, terminals, network, positions, source, offset };
  throw source.error(offset, {
    code: 'incomplete-module',
    message: `Module ${quote(name)} has no ${type ? 'area' : 'TYPE'}.`,
    remedy: type ? 'Give it DIMENSIONS, or a WIDTH and a HEIGHT.' : 'Add a line such as "TYPE STANDARD;".',
  });
}

function parseLines(scanner: Scanner, section: string, parseLine: () => void): void {
  scanner.expect(';');
  while (!scanner.accept(`END${section}`)) {
    if (scanner.is('ENDMODULE')) throw scanner.expected(`"END${section}"`);
    parseLine();
    scanner.expect(';');
  }
}

function parseOutline(scanner: Scanner, emit: Emit): Rect {
  const { start } = scanner;
  const corners: Rect[] = [];
  do {
    const [x, y] = [scanner.number('the x of a corner'), scanner.number('the y of a corner')];
    corners.push({ x0: x, y0: y, x1: x, y1: y });
  } while (!scanner.is(';'));
  const box = boundingRect(corners);
  if (corners.some(({ x0, y0 }) => x0 > box.x0 && x0 < box.x1 && y0 > box.y0 && y0 < box.y1))
    emit(scanner.source.warning(start, 'This outline is not a rectangle. Its bounding box stands for it.'));
  return box;
}

/** `name type [x y | side [distance]] [width [layer]] [CURRENT n] [VOLTAGE n]` */
function parseTerminal(scanner: Scanner): Terminal {
  const atNumber = (): boolean => !Number.isNaN(scanner.peekNumber());
  const atRating = (): boolean => scanner.is('CURRENT') || scanner.is('VOLTAGE');
  const name = scanner.word('the name of a terminal');
  const type = scanner.oneOf(TERMINAL_TYPES);
  const side = SIDES.find((keyword) => scanner.accept(keyword));
  const along = side && atNumber() ? scanner.number('a distance along the side') : undefined;
  const hasPoint = !side && !scanner.is(';') && !atRating();
  const point = hasPoint
    ? { x: scanner.number('a side, or the x of a terminal'), y: scanner.number('the y of a terminal') }
    : undefined;
  const hasWidth = atNumber();
  const width = hasWidth ? scanner.number('the width of a terminal', 0) : 0;
  const layer = hasWidth && !scanner.is(';') && !atRating() ? scanner.word('a layer') : undefined;
  while (scanner.accept('CURRENT') || scanner.accept('VOLTAGE')) scanner.number();
  return { name, type, point, side, along, width, layer: layer?.toUpperCase() };
}

function parseInstance(scanner: Scanner): Instance {
  const offset = scanner.start;
  const [name, module] = [scanner.word('the name of an instance'), scanner.word('the name of a module')];
  const signals: string[] = [];
  while (!scanner.is(';')) signals.push(scanner.word('a signal or ";"'));
  return { name, module, signals, offset };
}

/** `instance x y [reflection] [rotation]`. The reflection comes first, and rotations are anticlockwise. */
function parsePosition(scanner: Scanner): Position {
  const offset = scanner.start;
  const instance = scanner.word('the name of an instance');
  const [x, y] = [scanner.number('the x of an instance'), scanner.number('the y of an instance')];
  let orientation = scanner.accept('RFLY') ? MIRROR_X : 0;
  scanner.accept('RFLNONE');
  const turns = ['ROT0', 'ROT90', 'ROT180', 'ROT270'].findIndex((keyword) => scanner.accept(keyword));
  for (let turn = 0; turn < turns; turn++) {
    const mirrors = (orientation & MIRROR_Y ? 0 : MIRROR_X) | (orientation & MIRROR_X ? MIRROR_Y : 0);
    orientation = (~orientation & QUARTER_TURN) | mirrors;
  }
  return { instance, x, y, orientation, offset };
}

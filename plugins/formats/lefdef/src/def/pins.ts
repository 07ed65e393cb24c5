import {
  boundingRect,
  boxAround,
  coverPolygon,
  orientedX,
  orientedY,
  PinDirection,
  portSpec,
} from '@cellwright/model';
import type { Point, Rect, Shape } from '@cellwright/model';
import { parseDirection } from '../lef/macro.js';
import { shifted } from '../polygons.js';
import type { LefDefScanner } from '../scanner.js';
import type { Reading, Span } from './reading.js';

/** One PORT of a pin. Its figures are measured from `at`, before they are oriented. */
interface Piece {
  readonly figures: Shape[][];
  at?: Point & { readonly orientation: number };
}

const GEOMETRY = ['PORT', 'LAYER', 'POLYGON', 'VIA', 'PLACED', 'FIXED', 'COVER', 'UNPLACED'];

export function parsePin(reading: Reading): void {
  const { scanner } = reading;
  reading.pins.declare(scanner);
  const name = scanner.name('the name of a pin');
  let [net, supply] = [name, false];
  let direction: PinDirection = PinDirection.Unknown;
  const pieces: Piece[] = [{ figures: [] }];
  const clauses: Span[] = [];
  for (let start = scanner.previousEnd; scanner.accept('+'); start = scanner.previousEnd) {
    const keyword = scanner.keyword();
    if (keyword === 'NET') net = scanner.name('the name of a net');
    else if (keyword === 'DIRECTION') direction = parseDirection(scanner);
    else if (keyword === 'USE') supply = scanner.is('POWER') || scanner.is('GROUND');
    else if (keyword === 'PORT') pieces.push({ figures: [] });
    else parseGeometry(scanner, keyword, pieces[pieces.length - 1]);
    scanner.skipClause();
    if (GEOMETRY.includes(keyword)) clauses.push({ start, end: scanner.previousEnd });
  }
  const end = scanner.previousEnd;
  scanner.expect(';');

  const { centre, shapes } = metalOf(pieces);
  // Where a supply enters is the power planner's business.
  if (supply && !centre) return;
  const cell = reading.builder.addCell(portSpec(name, centre?.x, centre?.y));
  reading.pins.assign(cell);
  reading.names.push(name);
  reading.masterOf.push(-1);
  reading.locations.push(end);
  reading.locations.push(end);
  reading.ports.set(cell, { direction, shapes });
  reading.portClauses.set(cell, clauses);
  const siblings = reading.portsOfNet.get(net) ?? [];
  reading.portsOfNet.set(net, siblings);
  siblings.push(cell);
}

function parseGeometry(scanner: LefDefScanner, keyword: string, piece: Piece): void {
  if (keyword === 'PLACED' || keyword === 'FIXED' || keyword === 'COVER') {
    piece.at = { ...scanner.point(), orientation: scanner.orientation() };
  } else if (keyword === 'LAYER' || keyword === 'POLYGON') {
    const layer = scanner.word('the name of a layer');
    while (['MASK', 'SPACING', 'DESIGNRULEWIDTH'].some((word) => scanner.accept(word))) scanner.number();
    piece.figures.push(coverPolygon(scanner.points()).map((rect) => ({ ...rect, layer })));
  }
}

/** Wires end at the centre of the first figure that is placed, and the shapes are measured from there. */
function metalOf(pieces: readonly Piece[]): { centre?: Point; shapes: Shape[] } {
  const figures = pieces.flatMap(({ figures: own, at }) =>
    at ? own.map((figure) => figure.map((shape) => ({ ...shape, ...placedRect(shape, at) }))) : [],
  );
  if (figures.length === 0) return { centre: pieces.find(({ at }) => at)?.at, shapes: [] };
  const { x0, y0, x1, y1 } = boundingRect(figures[0]);
  const centre = { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
  return { centre, shapes: figures.flat().map((shape) => shifted(shape, -centre.x, -centre.y)) };
}

function placedRect({ x0, y0, x1, y1 }: Rect, { x, y, orientation }: NonNullable<Piece['at']>): Rect {
  const corner = (dx: number, dy: number): Point => ({
    x: x + orientedX(orientation, dx, dy),
    y: y + orientedY(orientation, dx, dy),
  });
  return boxAround([corner(x0, y0), corner(x1, y1)]);
}

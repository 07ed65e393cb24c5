import { boundingRect, coverPolygon, NetUse, PinDirection, portSpec } from '@cellwright/model';
import type { Point, Shape } from '@cellwright/model';
import { parseDirection } from '../lef/macro.js';
import { oriented, shifted } from '../polygons.js';
import { isSupply, parseUse } from './nets.js';
import type { Reading } from './reading.js';

/** One PORT of a pin. Its figures are measured from `at`, before they are oriented. */
interface Piece {
  readonly figures: Shape[][];
  at?: Point & { readonly orientation: number };
}

export function parsePin(reading: Reading): void {
  const { scanner } = reading;
  reading.pins.declare(scanner);
  const name = scanner.name('the name of a pin');
  let net: string | undefined;
  let use: NetUse = NetUse.Signal;
  let isSpecial = false;
  let direction: PinDirection = PinDirection.Unknown;
  const pieces: Piece[] = [{ figures: [] }];
  while (scanner.accept('+')) {
    const keyword = scanner.keyword();
    if (keyword === 'NET') net = scanner.name('the name of a net');
    else if (keyword === 'DIRECTION') direction = parseDirection(scanner);
    else if (keyword === 'USE') use = parseUse(scanner);
    else if (keyword === 'SPECIAL') isSpecial = true;
    else if (keyword === 'PORT') pieces.push({ figures: [] });
    else parseGeometry(reading, keyword, pieces[pieces.length - 1]);
    scanner.skipClause();
  }
  const end = scanner.previousEnd;
  scanner.expect(';');

  const { centre, shapes } = metalOf(pieces);
  // Where a supply enters is the power planner's business.
  if (isSupply(use) && !centre) {
    reading.looseSupplyPins.set(name, reading.itemStart);
    return;
  }
  const cell = reading.builder.addCell(portSpec(name, centre?.x, centre?.y));
  reading.pins.assign(cell);
  reading.names.push(name);
  reading.masterOf.push(-1);
  reading.locations.push(end);
  reading.locations.push(end);
  reading.ports.set(cell, { direction, shapes });
  reading.cellItems.push(reading.itemStart);
  if (net !== undefined) reading.portNets.set(cell, net);
  net ??= name;
  if (isSpecial || isSupply(use)) reading.specialPorts.set(cell, use);
  const siblings = reading.portsOfNet.get(net) ?? [];
  reading.portsOfNet.set(net, siblings);
  siblings.push(cell);
}

function parseGeometry(reading: Reading, keyword: string, piece: Piece): void {
  const { scanner, vias } = reading;
  if (keyword === 'PLACED' || keyword === 'FIXED' || keyword === 'COVER') {
    piece.at = { ...scanner.point(), orientation: scanner.orientation() };
  } else if (keyword === 'LAYER' || keyword === 'POLYGON') {
    const layer = scanner.word('the name of a layer');
    while (['MASK', 'SPACING', 'DESIGNRULEWIDTH'].some((word) => scanner.accept(word))) scanner.number();
    piece.figures.push(coverPolygon(scanner.points()).map((rect) => ({ ...rect, layer })));
  } else if (keyword === 'VIA') {
    const shapes = vias.items[vias.indexOf(scanner.word('the name of a via'))]?.shapes;
    if (scanner.accept('MASK')) scanner.advance();
    const { x, y } = scanner.point();
    if (shapes) piece.figures.push(shapes.map((shape) => shifted(shape, x, y)));
  }
}

/** Wires end at the centre of the first figure that is placed, and the shapes are measured from there. */
function metalOf(pieces: readonly Piece[]): { centre?: Point; shapes: Shape[] } {
  const figures = pieces.flatMap(({ figures: own, at }) =>
    at
      ? own.map((figure) => figure.map((shape) => shifted(oriented(shape, at.orientation), at.x, at.y)))
      : [],
  );
  if (figures.length === 0) return { centre: pieces.find(({ at }) => at)?.at, shapes: [] };
  const { x0, y0, x1, y1 } = boundingRect(figures[0]);
  const centre = { x: (x0 + x1) / 2, y: (y0 + y1) / 2 };
  return { centre, shapes: figures.flat().map((shape) => shifted(shape, -centre.x, -centre.y)) };
}

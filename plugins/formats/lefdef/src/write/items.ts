import { isPlaced, ORIENTATION_NAMES, PinDirection } from '@cellwright/model';
import type { Design, Placement, Rect, Row, Tracks } from '@cellwright/model';

const DIRECTIONS: Readonly<Record<number, string>> = {
  [PinDirection.Input]: ' + DIRECTION INPUT',
  [PinDirection.Output]: ' + DIRECTION OUTPUT',
  [PinDirection.Inout]: ' + DIRECTION INOUT',
};

/** DEF has whole numbers only. Rounding keeps boxes of whole sizes from overlapping, as it keeps their order. */
function point(x: number, y: number): string {
  return `( ${Math.round(x)} ${Math.round(y)} )`;
}

export function corners({ x0, y0, x1, y1 }: Rect): string {
  return `${point(x0, y0)} ${point(x1, y1)}`;
}

export function location({ x, y, orientation }: Placement, cell: number): string {
  return `${point(x[cell], y[cell])} ${ORIENTATION_NAMES[orientation[cell]]}`;
}

export function rowStatement({ library }: Design, row: Row, index: number): string {
  const site =
    row.site ?? (library.sites.find(({ height }) => height === row.height) ?? library.sites[0])?.name;
  const at = `${Math.round(row.x)} ${Math.round(row.y)} ${ORIENTATION_NAMES[row.orientation ?? 0]}`;
  return `ROW ROW_${index} ${site} ${at} DO ${row.sites} BY 1 STEP ${Math.round(row.siteWidth)} 0 ;`;
}

export function tracksStatement({ axis, start, count, step, layers }: Tracks): string {
  const on = layers.length > 0 ? ` LAYER ${layers.join(' ')}` : '';
  return `TRACKS ${axis.toUpperCase()} ${Math.round(start)} DO ${count} STEP ${Math.round(step)}${on} ;`;
}

export function componentItem({ cells, library }: Design, placement: Placement, cell: number): string {
  const at = isPlaced(placement, cell) ? ` + PLACED ${location(placement, cell)}` : '';
  return `- ${cells.names[cell]} ${library.masters[cells.master[cell]].name}${at} ;`;
}

/** The LAYER and PLACED clauses of a port, each after a space. */
export function portClauses({ ports }: Design, placement: Placement, cell: number): string {
  if (!isPlaced(placement, cell)) return '';
  const [x, y] = [placement.x[cell], placement.y[cell]];
  const [dx, dy] = [x - Math.round(x), y - Math.round(y)];
  const metal = (ports?.get(cell)?.shapes ?? []).map(
    ({ layer, x0, y0, x1, y1 }) => ` + LAYER ${layer} ${point(x0 + dx, y0 + dy)} ${point(x1 + dx, y1 + dy)}`,
  );
  return `${metal.join('')} + PLACED ${point(x, y)} N`;
}

export function pinItem(design: Design, placement: Placement, cell: number): string {
  const { names, pinStart, pins } = design.cells;
  const connected = pinStart[cell] < pinStart[cell + 1];
  const net = connected ? design.nets.names[design.pins.net[pins[pinStart[cell]]]] : names[cell];
  const direction = DIRECTIONS[design.ports?.get(cell)?.direction ?? PinDirection.Unknown] ?? '';
  return `- ${names[cell]} + NET ${net}${direction} + USE SIGNAL${portClauses(design, placement, cell)} ;`;
}

/** Each pin has a line of its own, without which qrouter sees none. */
export function netItem({ cells, nets, pins, library }: Design, net: number): string {
  let item = `- ${nets.names[net]}`;
  for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
    const cell = pins.cell[pin];
    if (cells.master[cell] < 0) item += `\n  ( PIN ${cells.names[cell]} )`;
    else if (pins.masterPin[pin] >= 0)
      item += `\n  ( ${cells.names[cell]} ${library.masters[cells.master[cell]].pins[pins.masterPin[pin]].name} )`;
  }
  return `${item} ;`;
}

import { clamp, placedShape } from '@cellwright/model';
import type { PlacedDesign, Point, RoutingRules, Shape } from '@cellwright/model';
import { assignEscapes } from './escapes.js';
import type { Escape, InnerPin } from './escapes.js';
import { assignChoices, blocks, crowd, landings } from './landings.js';

/** Where a wire ends on a pin, measured from the lower-left corner of the cell as it is placed. */
export interface Contact extends Point {
  /** Index into the rules' layers. Absent for a port that takes the layer of its wire. */
  readonly layer?: number;
}

/** A way from a channel to a pin: along a column, counted from the cell's left edge, then across to the contact. */
export interface Approach {
  readonly column: number;
  readonly contact: Contact;
}

export interface PinAccess {
  readonly below?: Approach;
  readonly above?: Approach;
}

export interface CellAccess {
  /** By pin of the master. */
  readonly pins: readonly PinAccess[];
  /** Columns on which any net may cross the cell. */
  readonly feeds: readonly number[];
}

const EPSILON = 1e-6;

export function columnsOf(width: number, pitch: number): number {
  return Math.ceil(width / pitch - EPSILON);
}

/** A shape of the cell's master, from the corner of the cell as it is turned. */
export function localShape({ design, placement }: PlacedDesign, cell: number, shape: Shape): Shape {
  const { layer, x0, y0, x1, y1 } = placedShape(design, placement, cell, shape);
  const local = (value: number, origin: number): number => Math.round((value - origin) * 1e6) / 1e6;
  const [x, y] = [placement.x[cell], placement.y[cell]];
  return { layer, x0: local(x0, x), y0: local(y0, y), x1: local(x1, x), y1: local(y1, y) };
}

/**
 * How the channels reach a cell's pins. A cell with terminals on its edges, as YAL has them, is closed but for
 * those. One whose pins lie inside, as in LEF, is crossed on the branch layer wherever that is free.
 */
export function cellAccess(layout: PlacedDesign, cell: number, rules: RoutingRules): CellAccess {
  const { cells, library } = layout.design;
  if (cells.master[cell] < 0) return { pins: [], feeds: [] };
  const master = library.masters[cells.master[cell]];
  const pitch = rules.columnPitch;
  const layerOf = ({ layer }: Shape): number => rules.layers.findIndex(({ name }) => name === layer);
  const local = (shapes: readonly Shape[]): Shape[] =>
    shapes.map((shape) => localShape(layout, cell, shape)).filter((shape) => layerOf(shape) >= 0);
  const shapesByPin = master.pins.map(({ shapes }) => local(shapes));
  const columns = columnsOf(master.width, pitch);

  const onEdge = (shapes: readonly Shape[], touches: (shape: Shape) => boolean): Approach | undefined => {
    const shape = shapes.find((one) => touches(one) && one.x1 - one.x0 <= pitch);
    if (!shape) return undefined;
    const column = clamp(Math.floor((shape.x0 + shape.x1) / 2 / pitch), 0, columns - 1);
    const x = (column + 0.5) * pitch;
    const direct = x >= shape.x0 && x <= shape.x1;
    return {
      column,
      contact: {
        x: direct ? x : (shape.x0 + shape.x1) / 2,
        y: (shape.y0 + shape.y1) / 2,
        layer: layerOf(shape),
      },
    };
  };
  const pins: PinAccess[] = shapesByPin.map((shapes) => ({
    below: onEdge(shapes, ({ y0 }) => y0 <= EPSILON),
    above: onEdge(shapes, ({ y1 }) => y1 >= master.height - EPSILON),
  }));
  const isSupply = (pin: number): boolean => ['power', 'ground'].includes(master.pins[pin].use);
  const closed = pins.some(({ below, above }, pin) => (below ?? above) && !isSupply(pin));

  const edgeColumns = closed
    ? pins.flatMap(({ below, above }) => [below?.column ?? -1, above?.column ?? -1])
    : [];
  const taken = new Set(edgeColumns);
  const { width, spacing, name } = rules.layers[rules.branchLayer];
  const shaded = (shapes: readonly Shape[]): number[] =>
    [...Array(columns).keys()].filter((column) =>
      shapes.some(({ layer, x0, x1 }) => {
        const x = (column + 0.5) * pitch;
        return layer === name && Math.max(x0 - x, x - x1) < width / 2 + spacing - EPSILON;
      }),
    );
  for (const column of shaded(local(master.obstructions))) taken.add(column);

  const inner = [...pins.keys()].filter((pin) => !pins[pin].below && !pins[pin].above && !isSupply(pin));
  const innerPins = inner.map((pin): InnerPin => ({
    own: shapesByPin[pin],
    foreign: [...shapesByPin.filter((_, other) => other !== pin).flat(), ...local(master.obstructions)],
  }));
  const choices = innerPins.map(({ own, foreign }) => {
    const closedColumns = [...taken, ...shaded(foreign)];
    return landings({ own, foreign, columns }, rules).filter((landing) =>
      closedColumns.every((column) => !blocks(landing, column, rules)),
    );
  });
  let ways: (Omit<Escape, 'claims'> | undefined)[] = assignChoices(choices, crowd).map(
    (landing) => landing && { landing, below: landing, above: landing },
  );
  if (ways.includes(undefined)) {
    const escapes = assignEscapes(innerPins, { columns, closed: edgeColumns }, rules);
    if (escapes.filter(Boolean).length > ways.filter(Boolean).length) ways = escapes;
  }
  ways.forEach((way, at) => {
    pins[inner[at]] = { below: way?.below, above: way?.above };
    for (let column = 0; way && column < columns; column++)
      if (blocks(way.landing, column, rules)) taken.add(column);
  });
  for (const column of shaded(shapesByPin.flat())) taken.add(column);

  const feeds = closed
    ? pins.flatMap((pin, at) => (master.pins[at].use === 'feedthrough' ? straightThrough(pin) : []))
    : [...Array(columns).keys()].filter((column) => !taken.has(column));
  return { pins, feeds };
}

/** The column of a pin that has the same one on both edges, or none. */
export function straightThrough({ below, above }: PinAccess): number[] {
  return below && below.column === above?.column ? [below.column] : [];
}

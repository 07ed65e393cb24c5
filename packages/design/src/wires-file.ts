import { appendCells, withMasterPins } from './design-edits.js';
import type { PlacedDesign } from './builder.js';
import type { Design, Row } from './design.js';
import type { Rect } from './geometry.js';
import { PinDirection } from './library.js';
import { ORIENTATION_NAMES, parseOrientation } from './orientation.js';
import type { Via, WireChannel, Wires, WireSegment } from './wires.js';

/** The file of a run's folder that holds its routes. */
export const WIRES_FILE = 'wires.json';
const VERSION = 1;

export interface RoutedDesign extends PlacedDesign {
  readonly wires: Wires;
}

/** Why a text is not the routes of a design. */
export class WiresFileError extends Error {}

/**
 * Routing moves rows and pads and adds cells, so the file holds the whole layout: all but the netlist and the
 * library. A segment is `[layer, x0, y0, x1, y1]` and a via `[layer, x, y]`. A net's `pins` are indices into
 * the pins of the masters, since a router may exchange equivalent inputs.
 */
export function formatWires({ design, placement, wires }: RoutedDesign): string {
  const { cells, library } = design;
  const { names, pinStart } = design.nets;
  const nets = names.map((name, net) => ({
    name,
    pins: [...design.pins.masterPin.subarray(pinStart[net], pinStart[net + 1])],
    segments: [] as number[][],
    vias: [] as number[][],
  }));
  for (const { net, layer, x0, y0, x1, y1 } of wires.segments)
    nets[net].segments.push([layer, x0, y0, x1, y1]);
  for (const { net, layer, x, y } of wires.vias) nets[net].vias.push([layer, x, y]);
  const lists = {
    layers: wires.layers,
    cuts: wires.cuts,
    channels: wires.channels,
    rows: design.rows,
    cells: cells.names.map((name, cell) => ({
      name,
      master: library.masters[cells.master[cell]]?.name,
      size: [cells.width[cell], cells.height[cell]],
      at: [placement.x[cell], placement.y[cell]],
      orientation: ORIENTATION_NAMES[placement.orientation[cell]],
      shapes: design.ports?.get(cell)?.shapes,
    })),
    nets,
  };
  const head = JSON.stringify({
    version: VERSION,
    design: design.name,
    units: design.units,
    die: design.die,
  });
  const body = Object.entries(lists).map(
    ([key, items]) => `"${key}":[\n${items.map((item) => JSON.stringify(item)).join(',\n')}\n]`,
  );
  return `${head.slice(0, -1)},\n${body.join(',\n')}}\n`;
}

/** Lays a stored layout over the design as it was read. Throws a `WiresFileError` if they do not belong together. */
export function parseWires(text: string, input: Design): RoutedDesign {
  const file = record(parseJson(text), 'the file');
  if (file.version !== VERSION) fail(`It is not version ${VERSION} of the format.`);
  const layers = records(file.layers, 'layers').map((layer) => ({
    name: word(layer.name, 'the name of a layer'),
    direction: directionOf(layer.direction),
    width: size(layer.width, 'the width of a layer'),
    spacing: size(layer.spacing, 'the spacing of a layer'),
  }));
  const cuts = records(file.cuts, 'cuts').map((cut) => ({
    name: word(cut.name, 'the name of a cut'),
    size: size(cut.size, 'the size of a cut'),
    padSize: size(cut.padSize, 'the pad size of a cut'),
  }));
  if (cuts.length !== layers.length - 1) fail('There must be one cut between each two layers.');
  const channels = records(file.channels, 'channels').map(readChannel);
  const { design, placement } = readCells(file.cells, readPins(file.nets, input));
  return {
    design: { ...design, die: readRect(file.die, 'the die'), rows: records(file.rows, 'rows').map(readRow) },
    placement,
    wires: { layers, cuts, channels, ...readNets(file.nets, input, layers.length) },
  };
}

type Fields = Readonly<Record<string, unknown>>;

function readCells(value: unknown, design: Design): PlacedDesign {
  const masters = new Map(design.library.masters.map(({ name }, index) => [name, index]));
  const stored = records(value, 'cells').map((cell) => {
    const name = word(cell.name, 'the name of a cell');
    const [x, y] = numbers(cell.at, 2, `the position of cell "${name}"`);
    const [width, height] = numbers(cell.size, 2, `the size of cell "${name}"`);
    const orientation =
      parseOrientation(String(cell.orientation)) ?? fail(`Cell "${name}" has no orientation.`);
    return { name, x, y, width, height, orientation, master: masters.get(cell.master as string) };
  });
  const own = stored.slice(0, design.cells.count);
  const missing = design.cells.names.find((name, cell) => own[cell]?.name !== name);
  if (missing !== undefined)
    fail(`It is of another design: cell "${missing}" is not in its place in the list.`);
  const placement = {
    x: Float64Array.from(own, ({ x }) => x),
    y: Float64Array.from(own, ({ y }) => y),
    orientation: Uint8Array.from(own, ({ orientation }) => orientation),
  };
  const ports = new Map(design.ports);
  for (const [cell, port] of ports) {
    const shapes = records((value as Fields[])[cell].shapes ?? [], 'shapes').map((shape) => {
      return { layer: word(shape.layer, 'the layer of a shape'), ...readRect(shape, 'a shape') };
    });
    ports.set(cell, { ...port, shapes });
  }
  return appendCells(
    { design: design.ports ? { ...design, ports } : design, placement },
    stored.slice(own.length),
  );
}

/** The stored pins may differ from the input's only in which input of a cell a net goes to. */
function readPins(value: unknown, design: Design): Design {
  const { nets, pins, cells, library } = design;
  const stored = new Map(records(value, 'nets').map((net) => [net.name, net.pins]));
  const masterPin = pins.masterPin.slice();
  nets.names.forEach((name, net) => {
    const [start, end] = [nets.pinStart[net], nets.pinStart[net + 1]];
    if (stored.get(name) !== undefined)
      masterPin.set(numbers(stored.get(name), end - start, `the pins of net "${name}"`), start);
  });
  masterPin.forEach((now, pin) => {
    const [cell, was] = [pins.cell[pin], pins.masterPin[pin]];
    if (now === was) return;
    const isInput = (index: number): boolean =>
      library.masters[cells.master[cell]]?.pins[index]?.direction === PinDirection.Input;
    const own = cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]);
    if (!isInput(now) || !isInput(was) || own.some((other) => other !== pin && masterPin[other] === now))
      fail(
        `Net "${nets.names[pins.net[pin]]}" goes to another pin of "${cells.names[cell]}" than the netlist allows.`,
      );
  });
  return withMasterPins(design, masterPin);
}

function readNets(value: unknown, design: Design, layers: number): Pick<Wires, 'segments' | 'vias'> {
  const indexOf = new Map(design.nets.names.map((name, net) => [name, net]));
  const segments: WireSegment[] = [];
  const vias: Via[] = [];
  for (const stored of records(value, 'nets')) {
    const name = word(stored.name, 'the name of a net');
    const net = indexOf.get(name) ?? fail(`The design has no net "${name}".`);
    const checkLayer = (layer: number, count: number): void => {
      if (!Number.isInteger(layer) || layer < 0 || layer >= count) fail(`Net "${name}" uses no known layer.`);
    };
    for (const item of list(stored.segments, `the segments of net "${name}"`)) {
      const [layer, x0, y0, x1, y1] = numbers(item, 5, `a segment of net "${name}"`);
      checkLayer(layer, layers);
      if (x0 !== x1 && y0 !== y1) fail(`A segment of net "${name}" is slanted.`);
      segments.push({ net, layer, x0, y0, x1, y1 });
    }
    for (const item of list(stored.vias, `the vias of net "${name}"`)) {
      const [layer, x, y] = numbers(item, 3, `a via of net "${name}"`);
      checkLayer(layer, layers - 1);
      vias.push({ net, layer, x, y });
    }
  }
  return { segments, vias };
}

function readChannel(channel: Fields): WireChannel {
  return {
    name: word(channel.name, 'the name of a channel'),
    direction: directionOf(channel.direction),
    ...readRect(channel, 'a channel'),
    ...(channel.capacity !== undefined && { capacity: size(channel.capacity, 'the capacity of a channel') }),
  };
}

function readRow(row: Fields): Row {
  const [x, y] = numbers([row.x, row.y], 2, 'the corner of a row');
  const [height, siteWidth, sites] = [row.height, row.siteWidth, row.sites].map((value) =>
    size(value, 'a size of a row'),
  );
  return {
    x,
    y,
    height,
    siteWidth,
    sites,
    ...(row.orientation !== undefined && {
      orientation: (Number(row.orientation) & 7) as Row['orientation'],
    }),
    ...(row.site !== undefined && { site: word(row.site, 'the site of a row') }),
  };
}

function readRect(value: unknown, what: string): Rect {
  const box = record(value, what);
  const [x0, y0, x1, y1] = numbers([box.x0, box.y0, box.x1, box.y1], 4, `the corners of ${what}`);
  return { x0, y0, x1, y1 };
}

function directionOf(value: unknown): 'horizontal' | 'vertical' {
  return value === 'horizontal' || value === 'vertical'
    ? value
    : fail('Expected "horizontal" or "vertical" as a direction.');
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return fail(`It is not JSON: ${(error as Error).message}.`);
  }
}

function record(value: unknown, what: string): Fields {
  return typeof value === 'object' && value !== null
    ? (value as Fields)
    : fail(`Expected an object for ${what}.`);
}

function list(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? value : fail(`Expected a list for ${what}.`);
}

function records(value: unknown, key: string): Fields[] {
  return list(value, `"${key}"`).map((item) => record(item, `each of "${key}"`));
}

function word(value: unknown, what: string): string {
  return typeof value === 'string' ? value : fail(`Expected text for ${what}.`);
}

function size(value: unknown, what: string): number {
  const good = typeof value === 'number' && value >= 0 && value < Infinity;
  return good ? value : fail(`Expected a number, not negative, for ${what}.`);
}

function numbers(value: unknown, count: number, what: string): number[] {
  const good = Array.isArray(value) && value.length === count && value.every(Number.isFinite);
  return good ? value : fail(`Expected ${count} numbers for ${what}.`);
}

function fail(message: string): never {
  throw new WiresFileError(message);
}

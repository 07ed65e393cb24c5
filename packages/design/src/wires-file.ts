import { appendCells, withMasterPins } from './design-edits.js';
import type { PlacedDesign } from './builder.js';
import { netDegree } from './design.js';
import type { Design } from './design.js';
import { PinDirection } from './library.js';
import { ORIENTATION_NAMES, parseOrientation } from './orientation.js';
import { WIRES_VERSION, wiresFileSchema } from './wires-schema.js';
import type { WiresFile } from './wires-schema.js';
import type { Via, Wires, WireSegment } from './wires.js';

/** The file of a run's folder that holds its routes. */
export const WIRES_FILE = 'wires.json';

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
    version: WIRES_VERSION,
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
  const parsed = wiresFileSchema().safeParse(parseJson(text));
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    fail(`At ${path.join('.') || 'its top'}: ${message}.`);
  }
  const { die, rows, layers, cuts, channels, cells, nets } = parsed.data;
  if (cuts.length !== layers.length - 1) fail('There must be one cut between each two layers.');
  const { design, placement } = readCells(cells, readPins(nets, input));
  return {
    design: { ...design, die, rows },
    placement,
    wires: { layers, cuts, channels, ...readNets(nets, input, layers.length) },
  };
}

function readCells(cells: WiresFile['cells'], design: Design): PlacedDesign {
  const masters = new Map<string | undefined, number>(
    design.library.masters.map(({ name }, index) => [name, index]),
  );
  const stored = cells.map(({ name, master, at: [x, y], size: [width, height], orientation }) => {
    return {
      name,
      x,
      y,
      width,
      height,
      orientation: parseOrientation(orientation) ?? 0,
      master: masters.get(master),
    };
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
  for (const [cell, port] of ports) ports.set(cell, { ...port, shapes: cells[cell].shapes ?? [] });
  return appendCells(
    { design: design.ports ? { ...design, ports } : design, placement },
    stored.slice(own.length),
  );
}

/** The stored pins may differ from the input's only in which input of a cell a net goes to. */
function readPins(storedNets: WiresFile['nets'], design: Design): Design {
  const { nets, pins, cells, library } = design;
  const stored = new Map(storedNets.map((net) => [net.name, net.pins]));
  const masterPin = pins.masterPin.slice();
  nets.names.forEach((name, net) => {
    const given = stored.get(name);
    const degree = netDegree(design, net);
    if (given && given.length !== degree) fail(`Expected ${degree} numbers for the pins of net "${name}".`);
    if (given) masterPin.set(given, nets.pinStart[net]);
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

function readNets(nets: WiresFile['nets'], design: Design, layers: number): Pick<Wires, 'segments' | 'vias'> {
  const indexOf = new Map(design.nets.names.map((name, net) => [name, net]));
  const segments: WireSegment[] = [];
  const vias: Via[] = [];
  for (const { name, ...stored } of nets) {
    const net = indexOf.get(name) ?? fail(`The design has no net "${name}".`);
    const checkLayer = (layer: number, count: number): void => {
      if (layer < 0 || layer >= count) fail(`Net "${name}" uses no known layer.`);
    };
    for (const [layer, x0, y0, x1, y1] of stored.segments) {
      checkLayer(layer, layers);
      segments.push({ net, layer, x0, y0, x1, y1 });
    }
    for (const [layer, x, y] of stored.vias) {
      checkLayer(layer, layers - 1);
      vias.push({ net, layer, x, y });
    }
  }
  return { segments, vias };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    return fail(`It is not JSON: ${(error as Error).message}.`);
  }
}

function fail(message: string): never {
  throw new WiresFileError(message);
}

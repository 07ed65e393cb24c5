// Puts a finished grid into the design: its special nets, their wires, and a port for each.
import { NetlistEditor, NetUse, PinDirection, placedShape, WireRole, WiringBuilder } from '@cellwright/model';
import type { PlacedDesign, SpecialNet, Wiring } from '@cellwright/model';
import { POWER, SUPPLIES, supplyOf } from './bars.js';
import type { Bar } from './bars.js';
import type { Grid } from './grid.js';

/** The metal of the input's own power pins, which the grid must use as they are. `names` is by supply. */
export function givenPins({ design, placement }: PlacedDesign, names: readonly string[]): Bar[] {
  return [...(design.ports ?? [])].flatMap(([cell, { specialNet, shapes }]) => {
    const supply = names.indexOf(specialNet ?? '');
    if (supply < 0 || Number.isNaN(placement.x[cell])) return [];
    return shapes.map((shape) => {
      const layer = design.library.layers.findIndex(({ name }) => name === shape.layer);
      return { ...placedShape(design, placement, cell, shape), supply, layer };
    });
  });
}

function wiringOf({ rails, straps, vias }: Grid, isVertical: (layer: number) => boolean): Wiring {
  const wiring = new WiringBuilder();
  const add = ({ supply, layer, x0, y0, x1, y1 }: Bar, vertical: boolean, role: WireRole): void => {
    const line = vertical
      ? { x0: (x0 + x1) / 2, y0, x1: (x0 + x1) / 2, y1, width: x1 - x0 }
      : { x0, y0: (y0 + y1) / 2, x1, y1: (y0 + y1) / 2, width: y1 - y0 };
    wiring.addSegment({ net: supply, layer, ...line, extension0: 0, extension1: 0, role });
  };
  for (const rail of rails) add(rail, false, WireRole.Rail);
  for (const strap of straps) add(strap, isVertical(strap.layer), WireRole.Stripe);
  for (const via of vias) wiring.addVia(via);
  return wiring.build();
}

export function withGrid(
  placed: PlacedDesign,
  grid: Grid,
  names: readonly string[],
  pinLayer: number,
): PlacedDesign {
  const { library } = placed.design;
  const given = givenPins(placed, names);
  const editor = new NetlistEditor(placed.design, placed.placement);
  for (const supply of SUPPLIES) {
    const name = names[supply];
    const pins = grid.straps.filter((strap) => strap.supply === supply && strap.layer === pinLayer);
    if (pins.length === 0 || given.some((bar) => bar.supply === supply)) continue;
    // A netlist with power pins brings the supply as a plain net and a port without metal.
    const net = editor.findNet(name);
    const port = editor.findCell(name);
    if (net !== undefined) editor.removeNet(net);
    if (port !== undefined && editor.cell(port).port) editor.removeCell(port);
    const x = Math.round((pins[0].x0 + pins[0].x1) / 2);
    const y = Math.round((pins[0].y0 + pins[0].y1) / 2);
    const layer = library.layers[pinLayer].name;
    const shapes = pins.map(({ x0, y0, x1, y1 }) => ({
      layer,
      x0: x0 - x,
      y0: y0 - y,
      x1: x1 - x,
      y1: y1 - y,
    }));
    editor.addPort(name, { direction: PinDirection.Inout, shapes, specialNet: name }, { x, y });
  }

  const { design, placement } = editor.commit();
  const listed = design.special?.nets ?? [];
  const nets = SUPPLIES.map((supply): SpecialNet => {
    // Stages add cells after this one, so every master of the library counts.
    const pins = library.masters.flatMap((master) => master.pins.filter((pin) => supplyOf(pin) === supply));
    const byCell =
      listed.find(({ name }) => name === names[supply])?.pins.filter(({ cell }) => cell !== '*') ?? [];
    return {
      name: names[supply],
      use: supply === POWER ? NetUse.Power : NetUse.Ground,
      pins: [...[...new Set(pins.map(({ name }) => name))].map((pin) => ({ cell: '*', pin })), ...byCell],
    };
  });
  const special = {
    nets: [...nets, ...listed.filter(({ name }) => !names.includes(name))],
    wiring: wiringOf(grid, (layer) => library.layers[layer].direction !== 'horizontal'),
  };
  return {
    design: { ...design, special, library: { ...library, vias: grid.stacks.definitions } },
    placement,
  };
}

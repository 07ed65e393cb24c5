import { PinDirection } from './library.js';
import type { Shape } from './library.js';
import { isPlaced } from './placement.js';
import { pinShapes, placedShape, segmentShape, viaShapes } from './wires.js';
import type { RoutedDesign } from './wires-file.js';

/** Metal that is in one piece whatever touches it: a pin, a segment, a via or an obstruction. */
export interface Conductor {
  readonly shapes: readonly Shape[];
  /** -1 if it is on no net. */
  readonly net: number;
  /** The cell that it is part of, or -1. */
  readonly cell: number;
  readonly role: 'pin' | 'wire' | 'spare' | 'forbidden';
  /** For people, where it is on no net. */
  readonly label?: string;
}

/**
 * All the metal of a layout, with the design's pins first and in their order. A feedthrough or an open input is
 * spare: one net may use it. Any other pin that is on no net is forbidden, as obstructions are.
 */
export function conductorsOf({ design, placement, wires }: RoutedDesign): Conductor[] {
  const { cells, pins, library } = design;
  const all: Conductor[] = [];
  for (let pin = 0; pin < pins.count; pin++)
    all.push({
      shapes: pinShapes(design, placement, pin),
      net: pins.net[pin],
      cell: pins.cell[pin],
      role: 'pin',
    });
  for (const segment of wires.segments)
    all.push({ shapes: [segmentShape(wires, segment)], net: segment.net, cell: -1, role: 'wire' });
  for (const via of wires.vias)
    all.push({ shapes: viaShapes(wires, via), net: via.net, cell: -1, role: 'wire' });

  for (let cell = 0; cell < cells.count; cell++) {
    if (!isPlaced(placement, cell)) continue;
    const add = (shapes: readonly Shape[], role: Conductor['role'], label: string): void => {
      const placed = shapes.map((shape) => placedShape(design, placement, cell, shape));
      if (shapes.length > 0) all.push({ shapes: placed, net: -1, cell, role, label });
    };
    const wired = cells.pins
      .subarray(cells.pinStart[cell], cells.pinStart[cell + 1])
      .map((pin) => pins.masterPin[pin]);
    if (wired.length === 0) add(design.ports?.get(cell)?.shapes ?? [], 'forbidden', cells.names[cell]);
    if (cells.master[cell] < 0) continue;
    const master = library.masters[cells.master[cell]];
    master.pins.forEach(({ name, use, direction, shapes }, index) => {
      if (wired.includes(index)) return;
      const spare =
        use === 'feedthrough' ||
        (use === 'signal' && direction === PinDirection.Input && master.kind === 'core');
      add(shapes, spare ? 'spare' : 'forbidden', `${cells.names[cell]}.${name}`);
    });
    add(master.obstructions, 'forbidden', `an obstruction of ${cells.names[cell]}`);
  }
  all.push({
    shapes: design.obstructions ?? [],
    net: -1,
    cell: -1,
    role: 'forbidden',
    label: 'an obstruction',
  });
  return all;
}

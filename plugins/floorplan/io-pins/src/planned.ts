// The ports whose places, or sides and order, the user gives. They are placed first, and never matched.
import { CellwrightError, didYouMean } from '@cellwright/kernel';
import {
  CellKind,
  contains,
  copyPlacement,
  overlaps,
  PinDirection,
  placedShape,
  plainName,
} from '@cellwright/model';
import type { Design, PlacedDesign, Shape } from '@cellwright/model';
import { matcherOf } from '@cellwright/text';
import { EDGES } from './options.js';
import type { Options } from './options.js';
import { edgeSlots, givenSlot } from './slots.js';
import type { Slot } from './slots.js';

const byNumber = new Intl.Collator('en', { numeric: true }).compare;

/** Returns the layout with them placed, and those of `ports` that are left. */
export function placePlanned(
  given: PlacedDesign,
  ports: Int32Array,
  options: Options,
): PlacedDesign & { rest: Int32Array } {
  const placement = copyPlacement(given.placement);
  const described = new Map(given.design.ports);
  const design = { ...given.design, ports: described };
  const waiting = new Set(ports);
  const put = (port: number, { x, y, shapes }: Slot): void => {
    placement.x[port] = x - design.cells.width[port] / 2;
    placement.y[port] = y - design.cells.height[port] / 2;
    described.set(port, { direction: described.get(port)?.direction ?? PinDirection.Unknown, shapes });
  };
  const claim = (pattern: string): number[] =>
    portsNamed(design, pattern).filter((port) => waiting.delete(port));

  for (const [name, place] of Object.entries(options.places))
    for (const port of claim(name)) {
      put(port, givenSlot(design, place, options));
      refuseClash({ design, placement }, port);
    }
  for (const edge of EDGES) {
    const listed = (options.order[edge] ?? []).flatMap(claim);
    if (listed.length === 0) continue;
    const slots = edgeSlots(design, placement, listed.length, { ...options, edges: [edge] });
    slots.sort((a, b) => a.x - b.x || a.y - b.y);
    listed.forEach((port, index) =>
      put(port, slots[Math.floor(((index + 0.5) * slots.length) / listed.length)]),
    );
  }
  return { design, placement, rest: Int32Array.from(waiting) };
}

/** The bits of a bus come in rising order. */
function portsNamed({ cells }: Design, pattern: string): number[] {
  const matches = matcherOf(pattern);
  const all = cells.names.flatMap((name, cell) =>
    cells.kind[cell] === CellKind.Port ? [{ name: plainName(name), cell }] : [],
  );
  const found = all.filter(({ name }) => matches(name) || matches(name.replace(/\[\d+\]$/, '')));
  if (found.length > 0) return found.sort((a, b) => byNumber(a.name, b.name)).map(({ cell }) => cell);
  throw new CellwrightError({
    code: 'bad-option',
    message: `io-pins is to place "${pattern}", which matches no port.`,
    remedy: `${didYouMean(
      pattern,
      all.map(({ name }) => name),
    )}Give a port, a bus, or a pattern with *.`,
  });
}

function refuseClash({ design, placement }: PlacedDesign, port: number): void {
  const metalOf = (cell: number): Shape[] =>
    design.ports?.get(cell)?.shapes.map((shape) => placedShape(design, placement, cell, shape)) ?? [];
  const { names } = design.cells;
  for (const shape of metalOf(port)) {
    const spacing = design.library.layers.find(({ name }) => name === shape.layer)?.spacing ?? 0;
    const isNear = (other: Shape): boolean => other.layer === shape.layer && overlaps(shape, other, -spacing);
    const other = [...(design.ports?.keys() ?? [])].find(
      (cell) => cell !== port && metalOf(cell).some(isNear),
    );
    if (other === undefined && contains(design.die, shape)) continue;
    throw new CellwrightError({
      code: 'bad-option',
      message: `The port "${names[port]}" would lie ${other === undefined ? 'outside the die' : `too near "${names[other]}"`}.`,
      remedy: 'Correct its place in io-pins.places, which is that of its centre in microns.',
    });
  }
}

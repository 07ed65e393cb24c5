import { clamp, MIRROR_X, MIRROR_Y, PinDirection, QUARTER_TURN } from '@cellwright/model';
import type { Layer, Master, MasterPin, Shape } from '@cellwright/model';
import { terminalPoint } from './modules.js';
import type { Module, Terminal } from './modules.js';

const KINDS = {
  STANDARD: 'core',
  FEEDTHROUGH: 'feedthrough',
  PAD: 'pad',
  GENERAL: 'block',
  PARENT: 'block',
} as const;

const USES: Partial<Record<Terminal['type'], MasterPin['use']>> = {
  F: 'feedthrough',
  PWR: 'power',
  GND: 'ground',
};

/** The layers that the format names, from the bottom up. */
const LAYER_ORDER = ['PDIFF', 'NDIFF', 'POLY', 'METAL1', 'METAL2'];
const DEFAULT_LAYER = 'METAL2';

export function directionOf({ type }: Terminal): PinDirection {
  if (type === 'I' || type === 'PI') return PinDirection.Input;
  return type === 'O' || type === 'PO' ? PinDirection.Output : PinDirection.Inout;
}

/** Terminals of one name are one pin, connected inside the cell. Pins keep the order of the IOLIST. */
export function terminalsByPin(module: Module): Terminal[][] {
  const pins = new Map<string, Terminal[]>();
  for (const terminal of module.terminals) {
    if (!pins.get(terminal.name)?.push(terminal)) pins.set(terminal.name, [terminal]);
  }
  return [...pins.values()];
}

/**
 * The widest that a terminal of a standard cell can be. Some libraries give a width at which the terminals of
 * different pins would touch; theirs are drawn half as wide as the nearest two are apart.
 */
export function widestTerminal(modules: readonly Module[]): number {
  let nearest = Infinity;
  for (const { terminals, box } of modules.filter(({ type }) => type === 'STANDARD')) {
    const points = terminals
      .map((terminal) => ({ ...terminal, ...terminalPoint(terminal, box) }))
      .sort((a, b) => a.x - b.x);
    for (const [index, a] of points.entries()) {
      for (let next = index + 1; next < points.length && points[next].x - a.x <= a.width; next++) {
        const b = points[next];
        const apart = Math.max(b.x - a.x, Math.abs(b.y - a.y));
        const touch = apart > 0 && apart <= (a.width + b.width) / 2;
        if (touch && a.name !== b.name && a.layer === b.layer) nearest = Math.min(nearest, apart);
      }
    }
  }
  return nearest / 2;
}

export function masterOf(module: Module, widest: number): Master {
  const { name, box } = module;
  const [width, height] = [box.x1 - box.x0, box.y1 - box.y0];
  const kind = KINDS[module.type];
  const pins = terminalsByPin(module).map((terminals): MasterPin => {
    const points = terminals.map((terminal) => terminalPoint(terminal, box));
    return {
      name: terminals[0].name,
      direction: directionOf(terminals[0]),
      use: USES[terminals[0].type] ?? 'signal',
      dx: points.reduce((sum, { x }) => sum + x, 0) / points.length - width / 2,
      dy: points.reduce((sum, { y }) => sum + y, 0) / points.length - height / 2,
      shapes: terminals.map((terminal, index): Shape => {
        const size = Math.min(terminal.width, widest);
        const [x0, x1] = spanWithin(points[index].x, size, width);
        const [y0, y1] = spanWithin(points[index].y, size, height);
        return { layer: terminal.layer ?? DEFAULT_LAYER, x0, y0, x1, y1 };
      }),
    };
  });
  const symmetry = kind === 'block' || kind === 'pad' ? MIRROR_X | MIRROR_Y | QUARTER_TURN : MIRROR_X;
  return { name, kind, width, height, symmetry, pins, obstructions: [] };
}

/** A terminal is a square as wide as its wire. On the outline it lies inside, flush with the edge. */
function spanWithin(centre: number, size: number, limit: number): [number, number] {
  const low = size <= limit ? clamp(centre - size / 2, 0, limit - size) : centre - size / 2;
  return [low, low + size];
}

/** The layers that terminals lie on. The narrowest terminal gives the width of a wire. */
export function layersOf(masters: readonly Master[]): Layer[] {
  const widths = new Map<string, number>();
  for (const { layer, x0, x1 } of masters.flatMap(({ pins }) => pins.flatMap(({ shapes }) => shapes)))
    widths.set(layer, Math.min(widths.get(layer) ?? Infinity, x1 - x0 || Infinity));
  const rank = (name: string): number => LAYER_ORDER.indexOf(name) >>> 0;
  return [...widths]
    .sort(([a], [b]) => rank(a) - rank(b))
    .map(([name, width]) => ({
      name,
      kind: 'routing',
      direction: name === 'METAL1' ? 'horizontal' : 'vertical',
      ...(width < Infinity && { width }),
    }));
}

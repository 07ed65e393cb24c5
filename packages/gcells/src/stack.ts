import { CellwrightError, z } from '@cellwright/kernel';
import { rowHeight } from '@cellwright/model';
import type { Axis, Design, Layer } from '@cellwright/model';

/** What decides how many wires fit. Stages that route or estimate take the same options. */
export const SUPPLY_OPTIONS = z.object({
  capacity: z.number().gt(0).max(1).default(0.8).meta({
    description:
      'How many of the tracks global wires may use; the rest is for local wires, vias and power. Lower is tighter.',
    unit: 'share of tracks',
  }),
  cellBlockage: z.number().min(0).max(1).default(0).meta({
    description:
      'How many of the tracks over a standard cell the cell takes itself, as on a two-metal process.',
    unit: 'share of tracks',
  }),
  lowestLayer: z.string().optional().meta({
    description: 'The lowest layer for wires. By default the second, as the first is full of pins.',
  }),
  highestLayer: z
    .string()
    .optional()
    .meta({ description: 'The highest layer for wires. By default the top one.' }),
  tracksPerRow: z.number().min(1).max(1000).default(10).meta({
    description:
      'For an input without layers: the pitch of the four that are assumed, two in each direction.',
    unit: 'tracks per row height',
  }),
});
export type SupplyOptions = z.output<typeof SUPPLY_OPTIONS>;

/** The name of the artifact in which a placer leaves the `SupplyOptions` that it made room for. */
export const PLANNED_SUPPLY = 'planned-supply';

export interface WiringLayer {
  readonly name: string;
  /** Its place in `Stack.names`. */
  readonly level: number;
  /** The axis that its wires run along. */
  readonly axis: Axis;
  readonly pitch: number;
  /** The coordinate of one of its tracks. */
  readonly offset: number;
}

export interface Stack {
  /** All metals, from the bottom up. */
  readonly names: readonly string[];
  /** Those that wires may use, from the bottom up. Both axes are among them. */
  readonly layers: readonly WiringLayer[];
  /** Whether the input has no usable layers, so that these are made up. */
  readonly assumed: boolean;
}

/** A floorplan has no rows; its longer side counts as this many. */
const ROWS_OF_A_FLOORPLAN = 100;

export function stackOf(design: Design, options: SupplyOptions): Stack {
  const metals = design.library.layers.filter(({ kind, backside }) => kind === 'routing' && !backside);
  const given = metals.flatMap((layer, level) => wiringLayer(design, layer, level) ?? []);
  const assumed = !hasBothAxes(given);
  const all = assumed ? assumedLayers(design, options.tracksPerRow) : given;
  const names = (assumed ? all : metals).map(({ name }) => name);

  const levelOf = (name: string | undefined): number | undefined => {
    if (name === undefined) return undefined;
    if (names.includes(name)) return names.indexOf(name);
    throw new CellwrightError({
      code: 'unknown-layer',
      message: `There is no routing layer "${name}".`,
      remedy: `Name one of ${names.join(', ')}.`,
    });
  };
  const highest = levelOf(options.highestLayer) ?? names.length - 1;
  const from = (lowest: number): WiringLayer[] =>
    all.filter(({ level }) => level >= lowest && level <= highest);
  const layers = from(levelOf(options.lowestLayer) ?? (hasBothAxes(from(1)) ? 1 : 0));
  if (hasBothAxes(layers)) return { names, layers, assumed };
  throw new CellwrightError({
    code: 'too-few-layers',
    message: `Routing needs a horizontal and a vertical layer, and has ${layers.map(({ name }) => name).join(', ') || 'none'}.`,
    remedy: `Set lowestLayer and highestLayer further apart, among ${names.join(', ')}.`,
  });
}

export function finestPitch({ layers }: Stack): number {
  return Math.min(...layers.map(({ pitch }) => pitch));
}

function hasBothAxes(layers: readonly WiringLayer[]): boolean {
  return new Set(layers.map(({ axis }) => axis)).size === 2;
}

/** The design's tracks count where it has some for the layer, and else the pitch of the library. */
function wiringLayer(design: Design, layer: Layer, level: number): WiringLayer | undefined {
  const { name, direction } = layer;
  if (!direction) return undefined;
  const [axis, across] = direction === 'horizontal' ? ([0, 'y'] as const) : ([1, 'x'] as const);
  const sets = (design.tracks ?? []).filter(
    (set) => set.axis === across && set.step > 0 && set.count > 1 && set.layers.includes(name),
  );
  if (sets.length === 1) return { name, level, axis, pitch: sets[0].step, offset: sets[0].start };
  // Uneven tracks come as several interleaved sets, which the library's pitch sums up better than any one of them.
  const pitch = layer.pitch || (layer.width ?? 0) + (layer.spacing ?? NaN);
  if (!(pitch > 0)) return undefined;
  return { name, level, axis, pitch, offset: design.die[`${across}0`] + (layer.offset ?? pitch / 2) };
}

/** Five metals of one pitch. The first is horizontal and holds the pins. */
function assumedLayers(design: Design, tracksPerRow: number): WiringLayer[] {
  const { x0, y0, x1, y1 } = design.die;
  const row = design.rows.length > 0 ? rowHeight(design) : Math.max(x1 - x0, y1 - y0) / ROWS_OF_A_FLOORPLAN;
  const pitch = (row || 1) / tracksPerRow;
  return ([0, 1, 0, 1, 0] as const).map((axis, level) => ({
    name: `metal${level + 1}`,
    level,
    axis,
    pitch,
    offset: (axis === 0 ? y0 : x0) + pitch / 2,
  }));
}

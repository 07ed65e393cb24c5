import { CellwrightError } from '@cellwright/kernel';
import { boundingRect, rectArea, sitsOnRows } from '@cellwright/model';
import type { Design, Library, Rect } from '@cellwright/model';
import type { LayerLimits } from './artifacts.js';
import { sortedSet } from './sorted.js';

/** A via, as one box on each of its layers. Layers are indices into `library.layers`. */
export interface Via {
  /** Index into `library.vias`. */
  readonly definition: number;
  readonly below: number;
  readonly cut: number;
  readonly above: number;
  readonly belowBox: Rect;
  readonly cutBox: Rect;
  readonly aboveBox: Rect;
}

/** A layer that wires may use. */
export interface Level {
  /** Index into `library.layers`. */
  readonly layer: number;
  readonly name: string;
  readonly horizontal: boolean;
  readonly width: number;
  readonly pitch: number;
  /** Its own tracks one way, and the other way those of its neighbours, where vias can stand. */
  readonly xs: Int32Array;
  readonly ys: Int32Array;
  /** To the level above. */
  readonly via?: Via;
}

export interface MetalStack {
  /** From the bottom up. */
  readonly levels: readonly Level[];
  /** By layer: its level, or -1. */
  readonly levelOf: readonly number[];
  /** By layer: the vias to the next metal above, those that take least room first. */
  readonly viasAbove: readonly (readonly Via[])[];
  /** The finest pitch, which is the routers' unit of cost. */
  readonly pitch: number;
}

export function viaOf(library: Library, definition: number): Via {
  const { below, cut, above, shapes } = (library.vias ?? [])[definition];
  const box = (layer: number): Rect =>
    boundingRect(shapes.filter((shape) => shape.layer === library.layers[layer].name));
  return { definition, below, cut, above, belowBox: box(below), cutBox: box(cut), aboveBox: box(above) };
}

/** The layers, tracks and vias that the routers use. */
export function metalStack(design: Design, limits: LayerLimits = {}): MetalStack {
  const { library, die } = design;
  const metals = library.layers.flatMap(({ kind, backside, width }, layer) =>
    kind === 'routing' && !backside && width ? [layer] : [],
  );
  const horizontal = library.layers.map(({ direction }, layer) =>
    direction ? direction === 'horizontal' : metals.indexOf(layer) % 2 === 0,
  );
  const viasAbove = library.layers.map((_, layer) =>
    metals.includes(layer) ? rankVias(library, layer, metals[metals.indexOf(layer) + 1], horizontal) : [],
  );
  const used = chooseLayers(design, metals, viasAbove, limits);
  if (new Set(used.map((layer) => horizontal[layer])).size < 2) throw tooFewLayers(library, metals, used);

  const tracks = used.map((layer) => tracksOf(design, layer, horizontal[layer]));
  const levels = used.map((layer, index): Level => {
    const { name, width = 0 } = library.layers[layer];
    const via = index + 1 < used.length ? viasAbove[layer][0] : undefined;
    const crosses = (other: number): boolean => horizontal[used[other]] !== horizontal[layer];
    const others = [...used.keys()];
    const crossing = [
      others.findLast((at) => at < index && crosses(at)),
      others.find((at) => at > index && crosses(at)),
    ];
    const stops = crossing.flatMap((other) => (other === undefined ? [] : tracks[other]));
    // Two neighbours of one direction need a common track for their vias.
    const own = index > 0 && !crosses(index - 1) ? [...tracks[index], ...tracks[index - 1]] : tracks[index];
    const inside = (values: number[], low: number, high: number): Int32Array =>
      sortedSet(values.filter((value) => value - width / 2 >= low && value + width / 2 <= high));
    const xs = inside(horizontal[layer] ? stops : own, die.x0, die.x1);
    const ys = inside(horizontal[layer] ? own : stops, die.y0, die.y1);
    return {
      layer,
      name,
      horizontal: horizontal[layer],
      width,
      pitch: pitchOf(design, layer, tracks[index]),
      xs,
      ys,
      via,
    };
  });
  // The coarse upper layers may have no track at all on a very small die.
  while (levels.length > 2 && levels.some(({ xs, ys }) => xs.length === 0 || ys.length === 0)) {
    levels.pop();
    levels.push({ ...(levels.pop() as Level), via: undefined });
  }
  if (levels.some(({ xs, ys }) => xs.length === 0 || ys.length === 0))
    throw tooFewLayers(library, metals, []);
  const levelOf = library.layers.map((_, layer) => levels.findIndex((level) => level.layer === layer));
  return { levels, levelOf, viasAbove, pitch: Math.min(...levels.map(({ pitch }) => pitch)) };
}

function chooseLayers(
  { library }: Design,
  metals: readonly number[],
  viasAbove: readonly (readonly Via[])[],
  { lowest, highest }: LayerLimits,
): number[] {
  const names = metals.map((layer) => library.layers[layer].name);
  const find = (name: string): number => {
    if (names.includes(name)) return names.indexOf(name);
    throw new CellwrightError({
      code: 'unknown-layer',
      message: `There is no routing layer "${name}".`,
      remedy: `Name one of ${names.join(', ')}.`,
    });
  };
  const last = highest === undefined ? metals.length - 1 : find(highest);
  // The cells are wired inside on the first metal, and so are the fillers that come after routing.
  const cellsUseFirst = library.masters.some(
    (master) =>
      sitsOnRows(master) && master.pins.some(({ shapes }) => shapes.some(({ layer }) => layer === names[0])),
  );
  const first = lowest === undefined ? Number(cellsUseFirst && last >= 2) : find(lowest);
  const used = metals.slice(first, last + 1);
  const unjoined = used.findIndex((layer) => viasAbove[layer].length === 0);
  return unjoined < 0 ? used : used.slice(0, unjoined + 1);
}

/** A pad that is narrow across its layer's tracks leaves the next track free. */
function rankVias(library: Library, below: number, above: number, horizontal: readonly boolean[]): Via[] {
  const fitting = (library.vias ?? []).flatMap((via, index) =>
    via.below === below && via.above === above ? [{ ...via, index }] : [],
  );
  const defaults = fitting.filter(({ isDefault }) => isDefault);
  const vias = (defaults.length > 0 ? defaults : fitting).map(({ index }) => viaOf(library, index));
  const across = (box: Rect, layer: number): number =>
    horizontal[layer] ? box.y1 - box.y0 : box.x1 - box.x0;
  const breadth = (via: Via): number => across(via.belowBox, below) + across(via.aboveBox, above);
  const area = (via: Via): number => rectArea(via.belowBox) + rectArea(via.aboveBox);
  const shape = (via: Via): string => JSON.stringify([via.belowBox, via.cutBox, via.aboveBox]);
  return vias
    .filter((via, index) => vias.findIndex((other) => shape(other) === shape(via)) === index)
    .sort((a, b) => rectArea(a.cutBox) - rectArea(b.cutBox) || breadth(a) - breadth(b) || area(a) - area(b));
}

/** The design's tracks for the layer, or else tracks at the library's pitch. */
function tracksOf(design: Design, layer: number, horizontal: boolean): number[] {
  const { name, offset } = design.library.layers[layer];
  const axis = horizontal ? 'y' : 'x';
  const sets = (design.tracks ?? []).filter(
    (set) => set.axis === axis && (set.layers.length === 0 || set.layers.includes(name)),
  );
  const grid = design.library.manufacturingGrid || 1;
  const lines = ({ start, count, step }: { start: number; count: number; step: number }): number[] =>
    Array.from({ length: count }, (_, index) => Math.round(Math.round((start + index * step) / grid) * grid));
  if (sets.length > 0) return sets.flatMap(lines);
  const step = pitchOf(design, layer, []);
  const start = design.die[`${axis}0`] + (offset ?? step / 2);
  return lines({ start, step, count: Math.max(0, Math.floor((design.die[`${axis}1`] - start) / step) + 1) });
}

function pitchOf({ library }: Design, layer: number, tracks: readonly number[]): number {
  const { pitch, width = 0, spacing = width } = library.layers[layer];
  const sorted = sortedSet(tracks);
  const mean = (sorted[sorted.length - 1] - sorted[0]) / (sorted.length - 1);
  return Math.round(mean || pitch || width + spacing);
}

function tooFewLayers(library: Library, metals: readonly number[], used: readonly number[]): CellwrightError {
  const list = (layers: readonly number[]): string =>
    layers.map((layer) => library.layers[layer].name).join(', ');
  return new CellwrightError({
    code: 'too-few-layers',
    message: `Routing needs a horizontal and a vertical layer, with tracks and a via between them, and has ${list(used) || 'none'}.`,
    remedy:
      metals.length < 2
        ? 'Give a technology LEF with the routing layers and their vias.'
        : `Set routing-layers.lowest and routing-layers.highest further apart, among ${list(metals)}, and check that the LEF has a VIA for each pair.`,
  });
}

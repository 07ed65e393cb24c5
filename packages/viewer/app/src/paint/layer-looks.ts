import { clamp, OUTLINE_LAYER, rectArea } from '@cellwright/model';
import { layerColour, mix } from '../../../src/draw/palette.js';
import type { LegendEntry } from '../../../src/draw/palette.js';
import { artworkOf } from '../scene/artwork.js';
import type { Tally } from '../scene/plates.js';
import type { Scene } from '../scene/scene.js';
import type { Appearance } from './painting.js';

/** A blanket, such as a well or an implant, lies over most of the chip. It is drawn first, and faintly. */
type Role = 'blanket' | 'wire' | 'cut';

export interface LayerLook extends LegendEntry {
  readonly role: Role;
  readonly opacity: number;
  /** How wide its shapes usually are. Known only of masks. */
  readonly width: number;
}

/** Of a blanket: how many times wider than usual its shapes are, and how much of the die they cover, at least. */
const BLANKET_WIDTH = 3;
const BLANKET_SHARE = 0.15;
const CUT_SQUARES = 0.9;
const CUT_SHARE = 0.1;
const OPACITY = { blanket: 0.03, wire: 0.7, cut: 0.9 };
/** Of masks, a layer that covers more of the die is fainter: its opacity is this over its share, within bounds. */
const INK = 0.04;
const LEAST_OPACITY = 0.14;
const MOST_OPACITY = 0.5;
/** A layer that a process has named, and that is no mere purpose of another. */
const PLAIN_NAME = /^(?!L\d+D\d+$)(?!.*_(pin|label)$)/;

/** By layer, what is painted in this style of cells. */
export function talliesOf(
  { layout }: Scene,
  { cells }: Pick<Appearance, 'cells'>,
): ReadonlyMap<string, Tally> {
  return cells === 'masks' ? artworkOf(layout).withCells() : artworkOf(layout).wiring;
}

/** The median width of all shapes, taking each layer's as alike. */
export function usualShapeWidth(tallies: ReadonlyMap<string, Tally>): number {
  const layers = [...tallies.values()].filter(({ length }) => length > 0);
  layers.sort((a, b) => a.area / a.length - b.area / b.length);
  let left = layers.reduce((sum, { count }) => sum + count, 0) / 2;
  const median = layers.find(({ count }) => (left -= count) <= 0);
  return median ? median.area / median.length : 0;
}

/** Masks do not say what their layers are for, so there the shapes tell. */
function rolesIn(scene: Scene): (layer: string) => Role {
  if (!scene.isDrawing)
    return (layer) => (scene.stack.cuts.some(({ name }) => name === layer) ? 'cut' : 'wire');
  const tallies = artworkOf(scene.layout).withCells();
  const usual = usualShapeWidth(tallies);
  return (layer) => {
    const tally = tallies.get(layer);
    if (!tally) return 'wire';
    const share = tally.area / rectArea(scene.design.die);
    if (share > BLANKET_SHARE && tally.area / tally.length > BLANKET_WIDTH * usual) return 'blanket';
    return share < CUT_SHARE && tally.squares > CUT_SQUARES * tally.count ? 'cut' : 'wire';
  };
}

/**
 * Every layer, from the bottom up, in the colour that it is painted in. Metals take theirs first, so that a layer
 * has the same colour in most designs. A cut is a deeper shade of the layer below it.
 */
export function layerLooks(scene: Scene, { theme }: Pick<Appearance, 'theme'>): LayerLook[] {
  const names = scene.layerNames();
  const roleOf = rolesIn(scene);
  const tallies = scene.isDrawing ? artworkOf(scene.layout).withCells() : undefined;
  const wires = names.filter((name) => roleOf(name) === 'wire' && name !== OUTLINE_LAYER);
  const drawn = wires.filter((name) => tallies?.has(name));
  const metals = [
    ...scene.stack.layers.map(({ name }) => name),
    ...drawn.filter((name) => PLAIN_NAME.test(name)),
  ];
  const order = [
    ...new Set([
      ...metals,
      ...(tallies ? drawn : wires),
      ...names.filter((name) => roleOf(name) === 'blanket'),
    ]),
  ];
  let below: string = theme.muted;
  return names.map((label) => {
    const role = label === OUTLINE_LAYER ? 'wire' : roleOf(label);
    const tally = tallies?.get(label);
    const isLabels = tallies !== undefined && !tally;
    const own = label === OUTLINE_LAYER || isLabels ? theme.muted : layerColour(order.indexOf(label));
    const colour = role === 'cut' ? mix(below, theme.ink, 0.55) : own;
    if (role === 'wire' && !isLabels) below = colour;
    if (!tally) return { label, role, colour, opacity: OPACITY[role], width: 0 };
    const thinned = clamp((INK * rectArea(scene.design.die)) / tally.area, LEAST_OPACITY, MOST_OPACITY);
    const opacity = role === 'blanket' ? OPACITY.blanket : thinned;
    return { label, role, colour, opacity, width: tally.area / tally.length };
  });
}

/** Those that have something to show. */
export function layersInSight(scene: Scene, look: Pick<Appearance, 'theme' | 'cells'>): LayerLook[] {
  const tallies = talliesOf(scene, look);
  // An edit may have drawn on any layer, and a layer of masks may hold labels alone.
  const all = scene.isDrawing || scene.marks.length > artworkOf(scene.layout).markCount;
  return layerLooks(scene, look).filter(({ label }) => all || tallies.has(label));
}

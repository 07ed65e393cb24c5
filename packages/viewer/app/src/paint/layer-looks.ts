import { OUTLINE_LAYER, rectArea } from '@cellwright/model';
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
}

/** Of a blanket: how many times wider than usual its shapes are, and how much of the die they cover, at least. */
const BLANKET_WIDTH = 3;
const BLANKET_SHARE = 0.15;
const CUT_SQUARES = 0.9;
const CUT_SHARE = 0.1;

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
  const order = [...new Set([...scene.stack.layers.map(({ name }) => name), ...drawn, ...wires, ...names])];
  let below: string = theme.muted;
  return names.map((label) => {
    const role = roleOf(label);
    if (label === OUTLINE_LAYER) return { label, role: 'wire', colour: theme.muted };
    if (role === 'cut') return { label, role, colour: mix(below, theme.ink, 0.55) };
    const colour = layerColour(order.indexOf(label));
    if (role === 'wire' && (tallies?.has(label) ?? true)) below = colour;
    return { label, role, colour };
  });
}

/** Those that have something to show. */
export function layersInSight(scene: Scene, look: Pick<Appearance, 'theme' | 'cells'>): LayerLook[] {
  const tallies = talliesOf(scene, look);
  // An edit may have drawn on any layer, and a layer of masks may hold labels alone.
  const all = scene.isDrawing || scene.marks.length > artworkOf(scene.layout).markCount;
  return layerLooks(scene, look).filter(({ label }) => all || tallies.has(label));
}

import { forEachWiringShape } from '@cellwright/model';
import type { Library, Point, Shape, Wiring } from '@cellwright/model';
import type { Layout } from '../../../src/layout/protocol.js';
import { OWNER, Plates, STRIDE, X0, X1, Y0, Y1 } from './plates.js';

const ANSWERS_KEPT = 8;

function platesOf(library: Library, wirings: readonly (Wiring | undefined)[]): Plates {
  const plates = new Plates();
  for (const wiring of wirings) {
    if (!wiring) continue;
    forEachWiringShape(library, wiring, (net, layer, box) => {
      if (layer >= 0) plates.on(library.layers[layer].name).addBox(box, net);
    });
  }
  return plates;
}

/** The wires, vias and power grid of a layout on a real process. They are shown, and not edited. */
export class RoutedMetal {
  /** Their owners are nets. */
  readonly signals: Plates;
  readonly power: Plates;
  private readonly layers: readonly string[];
  private readonly answers = new Map<string, Shape[]>();

  constructor({ design: { library, special, fixedWiring }, routes }: Layout) {
    this.signals = platesOf(library, [fixedWiring, routes]);
    this.power = platesOf(library, [special?.wiring]);
    this.layers = library.layers.map(({ name }) => name).filter((name) => this.signals.has(name));
  }

  /** From the bottom up. The last answers are kept, since every frame asks again for what is selected. */
  shapesOf(nets: readonly number[]): readonly Shape[] {
    const key = nets.join();
    const answer = this.answers.get(key);
    if (answer) return answer;
    const wanted = new Set(nets);
    const shapes: Shape[] = [];
    for (const layer of this.layers) {
      const plate = this.signals.on(layer);
      for (let at = 0; at < plate.end; at += STRIDE)
        if (wanted.has(plate.boxes[at + OWNER])) shapes.push({ ...plate.boxAt(at), layer });
    }
    if (this.answers.size === ANSWERS_KEPT) this.answers.clear();
    this.answers.set(key, shapes);
    return shapes;
  }

  /** The net of the uppermost wire at a point, among those that are at least so wide. */
  netAt({ x, y }: Point, least: number, isShown: (layer: string) => boolean): number | undefined {
    for (const layer of this.layers.filter(isShown).reverse()) {
      const { boxes, end } = this.signals.on(layer);
      for (let at = 0; at < end; at += STRIDE) {
        if (boxes[at + X0] > x || boxes[at + X1] < x || boxes[at + Y0] > y || boxes[at + Y1] < y) continue;
        if (Math.min(boxes[at + X1] - boxes[at + X0], boxes[at + Y1] - boxes[at + Y0]) >= least)
          return boxes[at + OWNER];
      }
    }
    return undefined;
  }
}

const known = new WeakMap<Layout, RoutedMetal>();

/** Built once for a layout, however many scenes show it. */
export function routedMetalOf(layout: Layout): RoutedMetal {
  const metal = known.get(layout) ?? new RoutedMetal(layout);
  known.set(layout, metal);
  return metal;
}

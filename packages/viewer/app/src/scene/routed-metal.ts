import { forEachWiringShape } from '@cellwright/model';
import type { Rect, Shape } from '@cellwright/model';
import type { Layout } from '../../../src/layout/protocol.js';
import { BoxIndex } from './box-index.js';

/** The wires, vias and power grid of a layout on a real process. They are shown, and not edited. */
export class RoutedMetal {
  /** A supply's `net` is -1. */
  readonly shapes: (Shape & { readonly net: number })[] = [];
  private readonly index: BoxIndex;

  constructor({ design: { library, special, fixedWiring }, routes }: Layout) {
    for (const wiring of [special?.wiring, fixedWiring, routes]) {
      if (!wiring) continue;
      forEachWiringShape(library, wiring, (net, layer, rect) => {
        this.shapes.push({
          ...rect,
          layer: library.layers[layer]?.name,
          net: wiring === special?.wiring ? -1 : net,
        });
      });
    }
    this.index = new BoxIndex(this.shapes.length, (shape) => this.shapes[shape]);
  }

  within(area: Rect): RoutedMetal['shapes'] {
    return Array.from(this.index.search(area), (shape) => this.shapes[shape]);
  }
}

const known = new WeakMap<Layout, RoutedMetal>();

/** Built once for a layout, however many scenes show it. */
export function routedMetalOf(layout: Layout): RoutedMetal {
  const metal = known.get(layout) ?? new RoutedMetal(layout);
  known.set(layout, metal);
  return metal;
}

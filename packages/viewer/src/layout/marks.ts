import { boundingRect, boxAround, coverShape, rowHeight, segmentShape, viaShapes } from '@cellwright/model';
import type { Design, MaskShape, Rect, Shape, Via, Wires, WireSegment } from '@cellwright/model';
import type { Layout } from './protocol.js';

/** The net of a wire that touches nothing yet. */
export const NO_NET = -1;

/** Something drawn over the cells. */
export type Mark =
  | ({ readonly kind: 'wire' } & WireSegment)
  | ({ readonly kind: 'via' } & Via)
  | { readonly kind: 'shape'; readonly shape: MaskShape };

/** The metal layers, and the cuts between them. */
export type Stack = Pick<Wires, 'layers' | 'cuts'>;

/** A mark is known by its index here. */
export function marksOf({ wires, masks, drawn = [] }: Layout): Mark[] {
  return [
    ...(wires?.segments ?? []).map((segment): Mark => ({ ...segment, kind: 'wire' })),
    ...(wires?.vias ?? []).map((via): Mark => ({ ...via, kind: 'via' })),
    ...(masks?.symbols.at(-1)?.shapes ?? []).map((shape): Mark => ({ kind: 'shape', shape })),
    ...drawn,
  ];
}

/** Boxes that cover it. A label is a point. */
export function markShapes(stack: Stack, mark: Mark): Shape[] {
  if (mark.kind === 'via') return viaShapes(stack, mark);
  if (mark.kind === 'wire') return [segmentShape(stack, mark)];
  const { layer, points } = mark.shape;
  const cover = coverShape(mark.shape);
  return (cover.length > 0 ? cover : [boxAround(points)]).map((rect) => ({ ...rect, layer }));
}

export function markRect(stack: Stack, mark: Mark): Rect {
  return boundingRect(markShapes(stack, mark));
}

export function netOf(mark: Mark): number {
  return mark.kind === 'shape' ? NO_NET : mark.net;
}

/** The router's layers; before routing the library's; and two plain ones where the format has no layers. */
export function stackOf({ design, wires }: Pick<Layout, 'design' | 'wires'>): Stack {
  if (wires) return wires;
  const usual = usualWidth(design);
  const all = design.library.layers;
  const metals = all.filter(({ kind }) => kind === 'routing');
  const layers = (all.length > 0 ? metals : PLAIN_METALS).map((layer, index) => ({
    name: layer.name,
    direction: layer.direction ?? (index % 2 === 0 ? 'horizontal' : 'vertical'),
    width: layer.width ?? usual,
    spacing: layer.spacing ?? layer.width ?? usual,
  }));
  const cuts = layers.slice(1).map((above, index) => {
    const cut = all[all.findIndex(({ name }) => name === above.name) - 1];
    const padSize = Math.max(above.width, layers[index].width);
    return cut?.kind === 'cut'
      ? { name: cut.name, size: Math.min(padSize, cut.width ?? padSize), padSize }
      : { name: `via${index + 1}`, size: padSize / 2, padSize };
  });
  return { layers, cuts };
}

const PLAIN_METALS: Design['library']['layers'] = [
  { name: 'metal1', kind: 'routing' },
  { name: 'metal2', kind: 'routing' },
];

/** A power of two, so that edges stay on round numbers: about a sixteenth of a row. */
export function usualWidth(design: Design): number {
  const { x0, x1 } = design.die;
  const yardstick = design.rows.length > 0 ? rowHeight(design) : (x1 - x0) / 8;
  return 2 ** Math.round(Math.log2(yardstick / 16 || 1));
}

import type { Rect } from '@cellwright/model';
import { artworkOf } from './artwork.js';
import type { Scene } from './scene.js';
import { descend } from './stencils.js';
import type { Stencil } from './stencils.js';

/** An array may have billions. */
const MOST_USES = 20_000;

export interface SymbolUses {
  readonly stencil: Stencil;
  readonly boxes: readonly Rect[];
}

/** What a symbol calls directly, or else the chip, with how often. The largest come first. */
export function partsOf(scene: Scene, parent?: Stencil): [Stencil, number][] {
  const { stencils } = artworkOf(scene.layout);
  const used =
    parent?.uses.map(({ stencil }) => stencil) ??
    scene.design.cells.names.flatMap((_, cell) => stencils.of(cell) ?? []);
  const counts = new Map<Stencil, number>();
  for (const stencil of used) counts.set(stencil, (counts.get(stencil) ?? 0) + 1);
  const weight = ([{ bounds }, count]: [Stencil, number]): number =>
    count * (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0);
  return [...counts].sort((a, b) => weight(b) - weight(a));
}

/** Where a symbol is used, at any depth. */
export function usesOf(scene: Scene, wanted: Stencil): SymbolUses {
  const { stencils } = artworkOf(scene.layout);
  const holders = new Map([[wanted, true]]);
  const holds = (stencil: Stencil): boolean => {
    if (!holders.has(stencil))
      holders.set(
        stencil,
        stencil.uses.some((use) => holds(use.stencil)),
      );
    return holders.get(stencil) === true;
  };
  const boxes: Rect[] = [];
  for (let cell = 0; cell < scene.design.cells.count; cell++) {
    const use = stencils.useOf(scene.placement, cell);
    if (!use) continue;
    descend(use, (stencil, _, box) => {
      if (boxes.length === MOST_USES) return false;
      if (stencil === wanted) boxes.push(box);
      return stencil !== wanted && holds(stencil);
    });
  }
  return { stencil: wanted, boxes };
}

import { markShapes, marksOf, stackOf } from '../../../src/layout/marks.js';
import type { Mark, Stack } from '../../../src/layout/marks.js';
import type { Layout } from '../../../src/layout/protocol.js';
import { NO_OWNER, Plates, tallyOn } from './plates.js';
import type { Tally } from './plates.js';
import { routedMetalOf } from './routed-metal.js';
import { CellStencils } from './stencils.js';
import type { Label } from './stencils.js';

/** The marks from `first` on. Each owns its shapes, so that a painter can pass over those that were deleted. */
export function markPlates(stack: Stack, marks: readonly Mark[], first = 0): Plates {
  const plates = new Plates();
  for (let index = first; index < marks.length; index++) {
    const mark = marks[index];
    if (mark.kind === 'shape') plates.addShape(mark.shape, index);
    else for (const box of markShapes(stack, mark)) plates.on(box.layer).addBox(box, index);
  }
  return plates;
}

/** All that a layout has on its layers, before any edit. */
export class Artwork {
  readonly marks: Plates;
  readonly markCount: number;
  /** The marks that are labels, by their indices. */
  readonly labels = new Map<number, Label>();
  readonly obstructions = new Plates();
  readonly stencils: CellStencils;
  /** By layer: what lies outside the cells. */
  readonly wiring = new Map<string, Tally>();
  private everything?: Map<string, Tally>;

  constructor(private readonly layout: Layout) {
    const marks = marksOf(layout);
    const { signals, power } = routedMetalOf(layout);
    this.marks = markPlates(stackOf(layout), marks);
    this.markCount = marks.length;
    marks.forEach((mark, index) => {
      if (mark.kind === 'shape' && mark.shape.kind === 'label') this.labels.set(index, mark.shape);
    });
    for (const box of layout.design.obstructions ?? []) this.obstructions.on(box.layer).addBox(box, NO_OWNER);
    this.stencils = new CellStencils(layout.design, layout.masks);
    for (const [layer, { tally }] of [...this.marks, ...signals, ...power])
      tallyOn(this.wiring, layer).merge(tally);
  }

  /** By layer, with the cells' masks. Its figures hold, but not its places. */
  withCells(): ReadonlyMap<string, Tally> {
    if (this.everything) return this.everything;
    const all = new Map<string, Tally>();
    for (const [layer, tally] of this.wiring) tallyOn(all, layer).merge(tally);
    for (const [layer, { tally }] of this.obstructions) tallyOn(all, layer).merge(tally);
    for (let cell = 0; cell < this.layout.design.cells.count; cell++)
      for (const [layer, tally] of this.stencils.of(cell)?.tallies ?? []) tallyOn(all, layer).merge(tally);
    return (this.everything = all);
  }
}

const known = new WeakMap<Layout, Artwork>();

/** Built once for a layout, however many scenes show it. */
export function artworkOf(layout: Layout): Artwork {
  const artwork = known.get(layout) ?? new Artwork(layout);
  known.set(layout, artwork);
  return artwork;
}

import {
  boundingRect,
  boxAround,
  cellRect,
  coreRect,
  isPlaced,
  OUTLINE_LAYER,
  rectArea,
  shapeRects,
} from '@cellwright/model';
import type { Design, Placement, Point, Rect } from '@cellwright/model';
import { unlocked } from '../../../src/layout/edits.js';
import { markRect, markShapes, marksOf, stackOf } from '../../../src/layout/marks.js';
import type { Mark, Stack } from '../../../src/layout/marks.js';
import type { Layout } from '../../../src/layout/protocol.js';
import { BoxIndex, grown, touches } from './box-index.js';
import { looksOf } from './looks.js';
import type { Looks } from './looks.js';
import { routedMetalOf } from './routed-metal.js';
import type { RoutedMetal } from './routed-metal.js';

/** What is selected, or under the pointer. */
export interface Selection {
  readonly cells: readonly number[];
  readonly marks: readonly number[];
  readonly net?: number;
  /** Whether it was picked on the canvas. What was only found, as by a search, is not moved by drags or arrow keys. */
  readonly held?: boolean;
}

export const NOTHING: Selection = { cells: [], marks: [] };

/** The keys by which layers and groups of cells are hidden. */
export const layerKey = (name: string): string => `layer ${name}`;
export const groupKey = (label: string): string => `group ${label}`;

/** A layout as it is on screen, with spatial indices. Only an `Editor` changes it. */
export class Scene {
  readonly design: Design;
  readonly stack: Stack;
  readonly looks: Looks;
  readonly locks: Set<number>;
  /** A mark keeps its index for good. Those that were deleted are in `gone`. */
  readonly marks: Mark[];
  readonly gone = new Set<number>();
  readonly cellIndex: BoxIndex;
  readonly markIndex: BoxIndex;
  readonly metal: RoutedMetal;
  /** Grows with every edit. */
  revision = 0;
  private names?: string[];

  constructor(
    readonly layout: Layout,
    readonly placement: Placement = layout.placement,
  ) {
    this.design = unlocked(layout.design);
    this.stack = stackOf(layout);
    this.looks = looksOf(this.design);
    this.locks = new Set(layout.locks);
    this.marks = marksOf(layout);
    this.metal = routedMetalOf(layout);
    this.cellIndex = new BoxIndex(this.design.cells.count, (cell) => this.cellBox(cell));
    this.markIndex = new BoxIndex(this.marks.length, (mark) => this.markBox(mark));
  }

  /** Whether it is masks and nothing else, as a GDSII or a CIF is. */
  get isDrawing(): boolean {
    return this.layout.masks !== undefined && this.design.nets.count === 0;
  }

  cellBox(cell: number): Rect {
    return cellRect(this.design, this.placement, cell);
  }

  markBox(mark: number): Rect {
    return markRect(this.stack, this.marks[mark]);
  }

  /** False of a mark that was deleted, or whose making was undone. */
  has(mark: number): boolean {
    return mark < this.marks.length && !this.gone.has(mark);
  }

  marksIn(area: Rect): Int32Array {
    return this.markIndex.search(area).filter((mark) => !this.gone.has(mark));
  }

  /** The die, the rows, and all that has strayed from them. */
  extent(): Rect {
    return boundingRect(this.everyBox());
  }

  /** Every layer that has something on it or may get a wire, from the bottom up. */
  layerNames(): readonly string[] {
    return (this.names ??= layersInUse(this));
  }

  /** The smallest visible thing at a point, or failing that within `reach` of it. Wires lie over cells. */
  pick(point: Point, reach: number, hidden: ReadonlySet<string>): Selection {
    const { groups, groupOf } = this.looks;
    const smallest = (items: Int32Array, boxOf: (item: number) => Rect): number =>
      items.reduce((a, b) => (rectArea(boxOf(b)) <= rectArea(boxOf(a)) ? b : a));
    for (const area of [boxAround([point]), grown(boxAround([point]), reach)]) {
      const marks = this.marksIn(area).filter((mark) =>
        markShapes(this.stack, this.marks[mark]).some(
          (box) => box.layer !== OUTLINE_LAYER && !hidden.has(layerKey(box.layer)) && touches(box, area),
        ),
      );
      const cells = this.cellIndex
        .search(area)
        .filter((cell) => !hidden.has(groupKey(groups[groupOf[cell]].label)))
        .filter((cell) => shapeRects(this.design, this.placement, cell).some((rect) => touches(rect, area)));
      const mark = marks.length > 0 ? smallest(marks, (one) => this.markBox(one)) : undefined;
      const cell = cells.length > 0 ? smallest(cells, (one) => this.cellBox(one)) : undefined;
      // A shape that lies over much of the chip, such as its boundary, would hide every cell.
      const isBlanket = mark !== undefined && rectArea(this.markBox(mark)) > rectArea(this.design.die) / 2;
      if (cell !== undefined && (mark === undefined || isBlanket)) return { cells: [cell], marks: [] };
      if (mark !== undefined) return { cells: [], marks: [mark] };
    }
    return NOTHING;
  }

  /** Like `pick`, but a routed wire that is wide enough to aim at gives its net. */
  pickWithWires(point: Point, reach: number, hidden: ReadonlySet<string>): Selection {
    const net = this.metal.netAt(point, reach, (layer) => !hidden.has(layerKey(layer)));
    return net === undefined ? this.pick(point, reach, hidden) : { ...NOTHING, net };
  }

  /** The cells of a net, each once. */
  cellsOf(net: number): number[] {
    const { nets, pins } = this.design;
    return [...new Set(pins.cell.subarray(nets.pinStart[net], nets.pinStart[net + 1]))];
  }

  pinsOf(cell: number): Int32Array {
    const { pins, pinStart } = this.design.cells;
    return pins.subarray(pinStart[cell], pinStart[cell + 1]);
  }

  /** The box round a selection; nothing if none of it is placed. */
  boxOf({ cells, marks, net }: Selection): Rect | undefined {
    const shown = cells.length + marks.length === 0 && net !== undefined ? this.cellsOf(net) : cells;
    const boxes = shown.filter((cell) => isPlaced(this.placement, cell)).map((cell) => this.cellBox(cell));
    const all = boxes.concat(marks.filter((mark) => this.has(mark)).map((mark) => this.markBox(mark)));
    return all.length > 0 ? boundingRect(all) : undefined;
  }

  private *everyBox(): Generator<Rect> {
    yield* [this.design.die, coreRect(this.design)];
    for (let cell = 0; cell < this.design.cells.count; cell++)
      if (isPlaced(this.placement, cell)) yield this.cellBox(cell);
    for (let mark = 0; mark < this.marks.length; mark++) if (!this.gone.has(mark)) yield this.markBox(mark);
  }
}

function layersInUse({ design, stack, layout, metal }: Scene): string[] {
  const { masters, layers } = design.library;
  const used = new Set(
    stack.layers.flatMap(({ name }, at) => (at > 0 ? [stack.cuts[at - 1].name, name] : name)),
  );
  const drawn = [...new Set(design.cells.master)].flatMap((index) =>
    index < 0 ? [] : [...masters[index].obstructions, ...masters[index].pins.flatMap(({ shapes }) => shapes)],
  );
  for (const { layer } of drawn.concat(design.obstructions ?? [])) used.add(layer);
  for (const layer of [...metal.signals.keys(), ...metal.power.keys()]) used.add(layer);
  for (const layer of layout.masks?.layers ?? []) used.add(layer);
  // Layers that the library lacks, such as a router's cuts, keep their places among the wires.
  const below = layers.map(({ name }) => name).filter((name) => used.has(name));
  return below.length === used.size ? below : [...used];
}

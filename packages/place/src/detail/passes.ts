import { hpwl } from '@cellwright/design';
import type { Artifacts, Design, Placement } from '@cellwright/design';
import { CELL_ROOM, DensityLimit } from './density-limit.js';
import { Moves } from './moves.js';
import { NetBoxes } from './net-boxes.js';
import { RowLayout } from './row-layout.js';

/** What a detailed placer works on. It reads `layout` and `boxes`, and changes them through `moves`. */
export interface DetailModel {
  readonly layout: RowLayout;
  readonly boxes: NetBoxes;
  readonly moves: Moves;
}

/** With `room`, as `CELL_ROOM` holds it, `moves` refuses a step that would crowd the cells. */
export function detailModel(design: Design, placement: Placement, room?: Float32Array): DetailModel {
  const layout = new RowLayout(design, placement);
  const boxes = new NetBoxes(design, placement);
  const limit = room && layout.cells.length > 0 ? new DensityLimit(layout, room) : undefined;
  return { layout, boxes, moves: new Moves(layout, boxes, limit) };
}

/** One pass over the design, as steps that each leave it legal. */
export interface Sweep {
  /** Readies pass 0, 1, ... and gives the items to visit, such as cells or windows. */
  begin(pass: number): ArrayLike<number>;
  visit(item: number): void;
}

/** The part of a stage's context that the pass loop uses. */
export interface PassContext {
  readonly design: Design;
  readonly state: { readonly placement: Placement; readonly artifacts?: Artifacts };
  /** The design with other nets, such as the parts of its trees, whose length is to be shortened instead. */
  readonly measured?: Design;
  readonly options: { readonly passes: number; readonly minGain: number };
  readonly proceed: () => Promise<boolean>;
  readonly emit: (event: {
    type: 'progress';
    fraction: number;
    values: { hpwl: number };
    snapshot: () => Placement;
  }) => void;
}

export interface PassResult {
  readonly placement: Placement;
  readonly metrics: { readonly passes: number; readonly moves: number };
}

/** The most items between two calls of `proceed`. */
const MAX_BATCH = 1024;

/** Sweeps until `passes` are done, a pass gains no more than the share `minGain`, or time is up. */
export async function improveInPasses(
  { design, measured = design, state, options, proceed, emit }: PassContext,
  createSweep: (model: DetailModel) => Sweep,
): Promise<PassResult> {
  const model = detailModel(measured, state.placement, CELL_ROOM.of({ artifacts: state.artifacts ?? {} }));
  const { layout, boxes, moves } = model;
  const sweep = createSweep(model);
  const snapshot = (): Placement => layout.toPlacement();
  const unweighted = measured === design && design.nets.weight.every((weight) => weight === 1);
  let passes = 0;
  let going = await proceed();
  while (going && passes < options.passes) {
    const before = boxes.total;
    const items = sweep.begin(passes++);
    const batch = Math.min(MAX_BATCH, Math.ceil(items.length / 64));
    for (let from = 0; going && from < items.length; from += batch) {
      visitAll(sweep, items, from, Math.min(items.length, from + batch));
      going = await proceed();
    }
    boxes.refresh();
    const length = unweighted ? boxes.total / design.units.scale : hpwl(design, layout.placement);
    emit({ type: 'progress', fraction: passes / options.passes, values: { hpwl: length }, snapshot });
    if (before - boxes.total <= options.minGain * before) break;
  }
  layout.check();
  return { placement: layout.toPlacement(), metrics: { passes, moves: moves.committed } };
}

function visitAll(sweep: Sweep, items: ArrayLike<number>, from: number, to: number): void {
  for (let at = from; at < to; at++) sweep.visit(items[at]);
}

/** A sweep over the cells that skips each one for which nothing connected has moved since its last visit. */
export function sweepDisturbedCells({ layout, boxes }: DetailModel, visit: (cell: number) => void): Sweep {
  const visited = new Int32Array(layout.design.cells.count);
  return {
    begin: () => layout.cells,
    visit(cell) {
      if (visited[cell] >= boxes.disturbed[cell]) return;
      visited[cell] = boxes.clock;
      visit(cell);
    },
  };
}

import {
  boundingRect,
  copyPlacement,
  fenceOf,
  Fixity,
  isPlaced,
  movableCells,
  obstacleRects,
} from '@cellwright/design';
import type { Design, Placement, Row, Segment } from '@cellwright/design';
import { byFence } from '../negotiate/on-rows.js';
import type { AdaptedContext, AdaptedResult, RunStage } from './adapter.js';

/**
 * Runs a stage that knows no fences once for each fence, and once for the rest of the core. Each time it sees the
 * whole netlist, but only that part's rows, and only that part's cells can move. The largest part goes first.
 */
export async function fenceByFence<Context extends AdaptedContext, Result extends AdaptedResult>(
  context: Context,
  run: RunStage<Context, Result>,
): Promise<Result> {
  let { design } = context;
  let { artifacts } = context.state;
  const placement = copyPlacement(context.state.placement);
  const parts = byFence(design, movableCells(design), obstacleRects(design, placement));
  if (parts.length === 0) return run(context);
  parts.sort((a, b) => b.members.length - a.members.length);
  const results: Result[] = [];
  for (const [index, { members, segments }] of parts.entries()) {
    const shown = copyPlacement(placement);
    for (const other of parts)
      if (other !== parts[index]) standIn(design, shown, other.members, other.segments);
    const alone = withOnly(design, fenceOf(design, members[0]), segments);
    const result = await run({ ...context, design: alone, state: { placement: shown, artifacts } });
    results.push(result);
    for (const cell of members) {
      for (const column of ['x', 'y', 'orientation'] as const) {
        placement[column][cell] = (result.placement ?? shown)[column][cell];
      }
    }
    if (result.design) design = withEdits(design, result.design, members);
    artifacts = { ...artifacts, ...result.artifacts };
    if (result.failure) break;
  }
  if (parts.length > 1) {
    const message = `This stage knows no fences, so it ran on each of ${parts.length} parts of the core in turn. Its own metrics are those of the largest.`;
    context.emit({ type: 'warning', message });
  }
  return {
    ...results[0],
    placement,
    design: design === context.design ? undefined : design,
    artifacts: Object.assign({}, ...results.map((result) => result.artifacts)),
    failure: results[results.length - 1].failure,
  };
}

/** Cells that have no place yet pull on their nets from the middle of their part. */
function standIn(
  design: Design,
  placement: Placement,
  cells: Int32Array,
  segments: readonly Segment[],
): void {
  const { x0, y0, x1, y1 } = boundingRect(segments);
  for (const cell of cells) {
    if (isPlaced(placement, cell)) continue;
    placement.x[cell] = (x0 + x1 - design.cells.width[cell]) / 2;
    placement.y[cell] = (y0 + y1 - design.cells.height[cell]) / 2;
  }
}

/** The design in which the segments are the rows, and the cells of other fences are fixed and take no room. */
function withOnly(design: Design, fence: number, segments: readonly Segment[]): Design {
  const fixed = design.cells.fixed.slice();
  const solid = design.cells.solid.slice();
  for (const cell of movableCells(design)) {
    if (fenceOf(design, cell) === fence) continue;
    fixed[cell] = Fixity.Fixed;
    solid[cell] = 0;
  }
  return {
    ...design,
    cells: { ...design.cells, fixed, solid },
    rows: segments.map(({ row, x0, sites }): Row => ({ ...row, x: x0, sites })),
    regions: design.regions.map((region) => ({ ...region, kind: 'guide' })),
  };
}

/** The stage's edits, such as net weights or blockages, without what `withOnly` had changed. */
function withEdits(design: Design, edited: Design, members: Int32Array): Design {
  const fixed = edited.cells.fixed.slice();
  const solid = edited.cells.solid.slice();
  fixed.set(design.cells.fixed);
  solid.set(design.cells.solid);
  for (const cell of members) fixed[cell] = edited.cells.fixed[cell];
  return { ...edited, cells: { ...edited.cells, fixed, solid }, rows: design.rows, regions: design.regions };
}

// Channel routers push rows and pads apart, and add feed cells. These functions take that back.
import type { Snapshot } from '@cellwright/kernel';
import { cellsWhere, copyPlacement, coreRect, defineArtifact, firstIndex } from '@cellwright/model';
import { movableCells, NetlistEditor, wiresOf } from '@cellwright/model';
import type { Design, PlacedDesign } from '@cellwright/model';

/** The design as its files have it. A run that goes on from a channel-routed layout has no other record of it. */
export const UNROUTED_INPUT = defineArtifact<PlacedDesign>({ name: 'unrouted-input' });

/** From the first stage of a run. */
export function unroutedInputOf({ design, state }: Snapshot): PlacedDesign | undefined {
  return (
    UNROUTED_INPUT.of(state) ??
    (wiresOf(state.artifacts) ? undefined : { design, placement: state.placement })
  );
}

/** Feed cells are those that come after the input's own, and are on no net. */
export function withoutFeedCells({ design, placement }: PlacedDesign, input: Design): PlacedDesign {
  const { pinStart } = design.cells;
  const feeds = cellsWhere(
    design,
    (cell) => cell >= input.cells.count && pinStart[cell] === pinStart[cell + 1],
  );
  if (feeds.length === 0) return { design, placement };
  const editor = new NetlistEditor(design, placement);
  for (const cell of feeds) editor.removeCell(cell);
  return editor.commit();
}

/** The input, with each cell that it leaves free in the row and at the share of its length that it has in `routed`. */
export function onRowsOf(input: PlacedDesign, routed: PlacedDesign): PlacedDesign {
  const { design } = input;
  const [from, to] = [routed.design, design].map(({ rows }) => [...new Set(rows.map(({ y }) => y))]);
  const [wide, narrow] = [routed.design, design].map(coreRect);
  const shrink = (narrow.x1 - narrow.x0) / (wide.x1 - wide.x0);
  const halfRow = routed.design.rows[0].height / 2;
  const placement = copyPlacement(input.placement);
  for (const cell of movableCells(design)) {
    const level = firstIndex(from.length - 1, (at) => from[at] + halfRow > routed.placement.y[cell]);
    placement.x[cell] = narrow.x0 + (routed.placement.x[cell] - wide.x0) * shrink;
    placement.y[cell] = to[Math.floor((level * to.length) / from.length)];
    placement.orientation[cell] = routed.placement.orientation[cell];
  }
  return { design, placement };
}

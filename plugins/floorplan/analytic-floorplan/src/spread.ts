import { FORCE_OPTIONS, placeByForces } from '@cellwright/analytic';
import type { StageContext } from '@cellwright/kernel';
import { areaUse, CellKind, clamp, freeSegments, obstacleRects } from '@cellwright/model';
import type { Design, Placement, Point, Row } from '@cellwright/model';

/** The outline is given so many rows, and as many sites in each, for the placer to measure its free area by. */
const LINES = 256;
/** Blocks are swollen to fill this much of the outline, but by no more than the gaps of a loose packing. */
const FILL = 0.98;
const MOST_SWELLING = 1.2;
const OPTIONS = FORCE_OPTIONS.parse({ model: 'clique', overflow: 0.1, growth: 1.02 });

/**
 * By cell: its centre in a global placement of the blocks. They are swollen for it, so that the white space ends
 * up between them, where packing will need it, and not round the outside.
 */
export async function spreadBlocks(context: StageContext<unknown>, start: Placement): Promise<Point[]> {
  const { design } = context;
  const { cells, die } = design;
  const height = (die.y1 - die.y0) / LINES;
  const siteWidth = (die.x1 - die.x0) / LINES;
  const rows = Array.from({ length: LINES }, (_, row): Row => ({
    x: die.x0,
    y: die.y0 + row * height,
    height,
    siteWidth,
    sites: LINES,
  }));
  const kind = cells.kind.map((own, cell) => (cells.fixed[cell] ? own : CellKind.Macro));
  const onRows: Design = { ...design, rows, cells: { ...cells, kind }, rules: { macrosOnRows: false } };
  const [{ cellArea, freeArea }] = areaUse(onRows, freeSegments(onRows, obstacleRects(onRows, start)));
  const scale = Math.sqrt(clamp((FILL * freeArea) / cellArea, 0.1, MOST_SWELLING));
  const swollen = (sizes: Float64Array): Float64Array =>
    sizes.map((size, cell) => (cells.fixed[cell] ? size : scale * size));
  const sizes = { width: swollen(cells.width), height: swollen(cells.height) };

  const { placement } = await placeByForces(
    {
      ...context,
      design: { ...onRows, cells: { ...onRows.cells, ...sizes } },
      state: { ...context.state, placement: start },
      options: OPTIONS,
      emit: (event) =>
        context.emit(event.type === 'progress' ? { ...event, fraction: event.fraction / 2 } : event),
    },
    { plugin: 'analytic-floorplan' },
  );
  return Array.from(placement.x, (x, cell) => ({
    x: x + sizes.width[cell] / 2,
    y: placement.y[cell] + sizes.height[cell] / 2,
  }));
}

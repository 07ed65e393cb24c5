import type { Grid } from '@cellwright/gcells';
import {
  CellKind,
  cellRect,
  cellsWhere,
  coreRect,
  freeSegments,
  isPlaced,
  obstacleRects,
  overlaps,
  rectArea,
  rowHeight,
  siteWidth,
  tolerance,
} from '@cellwright/model';
import type { Design, PlacedDesign, Rect, RowSupply } from '@cellwright/model';

/** No strip takes more than this share of the breadth of its region. */
const BROADEST = 0.5;

/** The macros, each with a margin of some rows' height. */
export function halosOf({ design, placement }: PlacedDesign, rows: number): Rect[] {
  const { kind, solid } = design.cells;
  const margin = rows * rowHeight(design);
  const macros = cellsWhere(
    design,
    (cell) => kind[cell] === CellKind.Macro && solid[cell] > 0 && isPlaced(placement, cell),
  );
  return Array.from(margin > 0 ? macros : [], (cell) => {
    const { x0, y0, x1, y1 } = cellRect(design, placement, cell);
    return { x0: x0 - margin, y0: y0 - margin, x1: x1 + margin, y1: y1 + margin };
  });
}

/**
 * The parts of the regions that lie on free rows. Elsewhere a blockage would cover a locked macro, or, when the stage
 * runs fence by fence, take room that another part counts on.
 */
export function onFreeRows({ design, placement }: PlacedDesign, regions: readonly Rect[]): Rect[] {
  const segments = freeSegments(design, obstacleRects(design, placement));
  const slack = tolerance(design);
  return regions.flatMap((region) =>
    segments
      .filter((segment) => overlaps(region, segment, slack))
      .map(({ x0, y0, x1, y1 }) => ({ x0: Math.max(x0, region.x0), y0, x1: Math.min(x1, region.x1), y1 })),
  );
}

/**
 * A strip for each channel that overflows, the most crowded first, until their area would pass `limit`.
 * `pitch` is by axis: the breadth that one more wire needs.
 */
export function assignStrips(
  { design, supply }: { design: Design; supply: RowSupply },
  grid: Grid,
  overflow: Float64Array,
  { pitch, limit }: { pitch: readonly number[]; limit: number },
): Rect[] {
  const crowded = [...overflow.keys()].filter((edge) => overflow[edge] > 0);
  const strips: Rect[] = [];
  let total = 0;
  for (const edge of crowded.sort((a, b) => overflow[b] - overflow[a])) {
    const strip = stripAlong(design, supply, grid, edge, overflow[edge] * pitch[edge & 1]);
    if (!strip || !(rectArea(strip) > 0)) continue;
    total += supply.area(strip);
    if (total > limit) break;
    strips.push(strip);
  }
  return strips;
}

/** From the middle of one region to that of the next, in whole rows and sites. Less than a row's breadth is made up in length. */
function stripAlong(
  design: Design,
  supply: RowSupply,
  grid: Grid,
  edge: number,
  wanted: number,
): Rect | undefined {
  const [from, to] = [grid.rect(edge >> 1), grid.rect(grid.endOf(edge))];
  const [row, site, core] = [rowHeight(design), siteWidth(design), coreRect(design)];
  const onSite = (x: number): number => core.x0 + site * Math.round((x - core.x0) / site);
  const onRow = (y: number): number => supply.rowEdgeNear(core, y) ?? core.y0;
  const [x, y] = [(from.x0 + from.x1) / 2, (from.y0 + from.y1) / 2];
  if (edge & 1) {
    const breadth = site * Math.round(Math.min(wanted, BROADEST * (from.x1 - from.x0)) / site);
    const x0 = onSite(x - breadth / 2);
    return breadth > 0 ? { x0, y0: onRow(y), x1: x0 + breadth, y1: onRow((to.y0 + to.y1) / 2) } : undefined;
  }
  const breadth = Math.min(wanted, BROADEST * (from.y1 - from.y0));
  const y0 = onRow(y - Math.max(row, breadth) / 2);
  const y1 = supply.rowEdgeNear({ ...core, y0: y0 + breadth - tolerance(design) }, y0 + breadth) ?? core.y1;
  const share = Math.min(1, breadth / (y1 - y0));
  const [left, right] = [from.x1 - x, (to.x1 - to.x0) / 2];
  return { x0: onSite(from.x1 - share * left), y0, x1: onSite(from.x1 + share * right), y1 };
}

import { Grid, GRID_ROUTES } from '@cellwright/gcells';
import type { GridRoutes } from '@cellwright/gcells';
import { defineArtifact, definePlugin, z } from '@cellwright/kernel';
import {
  areaUse,
  CellKind,
  cellRect,
  cellsWhere,
  clamp,
  fenceOf,
  followCellColumn,
  footprints,
  freeSegments,
  obstacleRects,
  siteWidth,
} from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';

/** `cells.padding` as it was before any inflation. */
export const OWN_PADDING = defineArtifact<Uint8Array>({
  name: 'own-padding',
  follow: (own, edit) => followCellColumn(own, edit, (cell) => edit.after.cells.padding[cell]),
});
const MAX_PADDING = 255;
/** A padded cell takes no more than this share of the longest run of sites open to it, so that it finds a seat. */
const WIDEST = 0.25;

const options = z.object({
  gain: z.number().positive().default(8).meta({
    description: 'A cell grows by this many times the share by which the routes around it overflow.',
    unit: 'factor',
  }),
  reach: z.int().min(0).default(8).meta({
    description:
      'How far around a cell overflow counts. A router has spread it about this far by its detours.',
    unit: 'tiles',
  }),
  budget: z.number().min(0).default(0.15).meta({
    description: 'The most that all cells together may have grown, over all rounds.',
    unit: 'share of cell area',
  }),
  maxUtilisation: z.number().gt(0).max(1).default(0.95).meta({
    description: 'Cells do not grow beyond filling the rows this far.',
    unit: 'share of free area',
  }),
});
type Options = z.output<typeof options>;

export const inflate = definePlugin({
  id: 'congestion/inflate',
  kind: 'editor',
  summary: 'Pads the cells in congested tiles, so that every later placer spreads them.',
  reference: 'Brenner and Rohe, An Effective Congestion Driven Placement Framework, 2002.',
  requires: ['rows', 'global-placement', GRID_ROUTES],
  provides: [OWN_PADDING],
  // No cell moves, but with more padding the placement is no longer legal.
  changes: ['design', 'placement'],
  options,
  metrics: {
    inflation: { unit: 'share of cell area', better: 'neither', description: 'Padding added so far.' },
  },
  async run({ design, state, options, proceed }) {
    const own = OWN_PADDING.of(state) ?? design.cells.padding;
    if (!(await proceed())) return { artifacts: OWN_PADDING.holding(own) };
    const growth = wantedGrowth(design, state.placement, state.artifacts[GRID_ROUTES] as GridRoutes, options);
    const { padding, inflation } = padded(design, state.placement, { own, growth }, options);
    return {
      design: withPadding(design, padding),
      artifacts: OWN_PADDING.holding(own),
      metrics: { inflation },
    };
  },
});

export const release = definePlugin({
  id: 'congestion/release',
  kind: 'editor',
  summary: 'Takes away the padding of congestion/inflate, once the cells have their last places.',
  requires: [OWN_PADDING],
  changes: ['design'],
  run({ design, state }) {
    const padding = design.cells.padding.slice();
    padding.set(OWN_PADDING.of(state) ?? []);
    return { design: withPadding(design, padding) };
  },
});

export function withPadding(design: Design, padding: Uint8Array): Design {
  return { ...design, cells: { ...design.cells, padding } };
}

/** By cell: the share of its present width that it should gain. */
function wantedGrowth(
  design: Design,
  placement: Placement,
  routes: GridRoutes,
  options: Options,
): Float64Array {
  const grid = new Grid(routes);
  const { demand, capacity } = routes;
  const around = (ofEdge: (edge: number) => number): Float64Array =>
    windowSums(grid, options.reach, (tile) => ofEdge(2 * tile) + ofEdge(2 * tile + 1));
  const excess = around((edge) => Math.max(0, demand[edge] - capacity[edge]));
  const wires = around((edge) => demand[edge]);
  return design.cells.width.map((_, cell) => {
    if (design.cells.fixed[cell] || design.cells.kind[cell] !== CellKind.Standard) return 0;
    const { x0, y0, x1, y1 } = cellRect(design, placement, cell);
    const tile = grid.tileAt((x0 + x1) / 2, (y0 + y1) / 2);
    return Math.min(1, (options.gain * excess[tile]) / Math.max(1, wires[tile]));
  });
}

/** By tile: the sum of a value over the tiles within `reach` of it on both axes. */
function windowSums(
  { columns, rows, tiles }: Grid,
  reach: number,
  value: (tile: number) => number,
): Float64Array {
  // The sum over all tiles below and left of each corner of the grid.
  const corner = new Float64Array((columns + 1) * (rows + 1));
  const at = (x: number, y: number): number => clamp(y, 0, rows) * (columns + 1) + clamp(x, 0, columns);
  for (let y = 0; y < rows; y++)
    for (let x = 0; x < columns; x++)
      corner[at(x + 1, y + 1)] =
        value(y * columns + x) + corner[at(x, y + 1)] + corner[at(x + 1, y)] - corner[at(x, y)];
  return new Float64Array(tiles).map((_, tile) => {
    const [x0, y0] = [(tile % columns) - reach, Math.floor(tile / columns) - reach];
    const [x1, y1] = [x0 + 2 * reach + 1, y0 + 2 * reach + 1];
    return corner[at(x1, y1)] - corner[at(x0, y1)] - corner[at(x1, y0)] + corner[at(x0, y0)];
  });
}

/** Turns growth into whole sites on both sides, scaled down to what the budget and the rows of each fence allow. */
export function padded(
  design: Design,
  placement: Placement,
  { own, growth }: { own: Uint8Array; growth: Float64Array },
  { budget, maxUtilisation }: Pick<Options, 'budget' | 'maxUtilisation'>,
): { padding: Uint8Array; inflation: number } {
  const { width, height } = footprints(design);
  const step = 2 * siteWidth(design);
  const padding = design.cells.padding.slice();
  const segments = freeSegments(design, obstacleRects(design, placement));
  let [added, original] = [0, 0];
  for (const { fence, cellArea, freeArea } of areaUse(design, segments)) {
    const cells = cellsWhere(design, (cell) => !design.cells.fixed[cell] && fenceOf(design, cell) === fence);
    const sum = (area: (cell: number) => number): number =>
      cells.reduce((total, cell) => total + area(cell), 0);
    const addedArea = (cell: number): number => (padding[cell] - own[cell]) * step * height[cell];
    const before = sum(addedArea);
    const allowed = Math.min(budget * (cellArea - before) - before, maxUtilisation * freeArea - cellArea);
    const wanted = sum((cell) => growth[cell] * width[cell] * height[cell]);
    const scale = allowed > 0 && wanted > 0 ? Math.min(1, allowed / wanted) : 0;
    const longest = segments.reduce(
      (most, run) => (run.fence === fence ? Math.max(most, run.x1 - run.x0) : most),
      0,
    );

    // What one cell cannot take in whole sites passes to its neighbour in a band of rows.
    const band = (cell: number): number => Math.floor(placement.y[cell] / (2 * height[cell]));
    const growing = cells.filter((cell) => growth[cell] > 0);
    let owed = 0;
    for (const cell of growing.sort((a, b) => band(a) - band(b) || placement.x[a] - placement.x[b])) {
      owed += scale * growth[cell] * width[cell] * height[cell];
      const sites = Math.floor(owed / (step * height[cell]));
      owed -= sites * step * height[cell];
      const most = Math.min(MAX_PADDING - padding[cell], Math.floor((WIDEST * longest - width[cell]) / step));
      padding[cell] += Math.max(0, Math.min(sites, most));
    }
    added += sum(addedArea);
    original += cellArea - before;
  }
  return { padding, inflation: original > 0 ? added / original : 0 };
}

import { requiredSite, tolerance } from '@cellwright/design';
import type { Design, Segment } from '@cellwright/design';

interface Part {
  readonly segments: readonly Segment[];
  readonly cells: Int32Array;
}

/** Rows of different sites are filled apart. A cell that may take any goes to the lowest that it fits in. */
export function bySite(design: Design, segments: readonly Segment[], cells: Int32Array): Part[] {
  if (cells.every((cell) => requiredSite(design, cell) === undefined)) return [{ segments, cells }];
  const slack = tolerance(design);
  const kinds = [...new Map(segments.map(({ row }) => [row.site, row])).values()];
  kinds.sort((a, b) => a.height - b.height);
  const siteOf = (cell: number): string | undefined =>
    requiredSite(design, cell) ??
    kinds.find(({ height }) => design.cells.height[cell] <= height + slack)?.site;
  return [...new Set(Array.from(cells, siteOf))].map((site) => ({
    segments: segments.filter(({ row }) => row.site === site),
    cells: cells.filter((cell) => siteOf(cell) === site),
  }));
}

import { defineArtifact, followCellColumn } from '@cellwright/design';
import type { ArtifactDefinition } from '@cellwright/design';
import { CapacityGrid } from '../rows/capacity-grid.js';
import type { RowLayout } from './row-layout.js';

/**
 * By cell: how many times its own area a global placer has given it, to meet a target density or to make way for
 * wires. Detailed placers keep it so, bin by bin. A cell that is added later gets what the others have at least.
 */
export const CELL_ROOM: ArtifactDefinition<Float32Array> = defineArtifact<Float32Array>({
  name: 'cell-room',
  follow(room, edit) {
    const least = room.reduce((smallest, factor) => Math.min(smallest, factor), room[0] ?? 1);
    return followCellColumn(room, edit, () => least);
  },
});

/** The side of a bin, in rows. */
export const DENSITY_BIN_ROWS = 4;

/** Keeps the cells of a layout, each counted with its room, from overfilling bins of a few rows each way. */
export class DensityLimit {
  private readonly grid: CapacityGrid;
  /** By bin: the length that it can still take. Negative if it is overfull. */
  private readonly spare: Float64Array;
  private readonly slack: number;

  constructor(
    private readonly layout: RowLayout,
    private readonly room: Float32Array,
  ) {
    const { segments, levels, levelStart, x0, x1, height, siteWidth } = layout.index;
    const bands = Array.from({ length: Math.ceil(levels / DENSITY_BIN_ROWS) }, (_, band) =>
      segments.slice(
        levelStart[band * DENSITY_BIN_ROWS],
        levelStart[Math.min(levels, (band + 1) * DENSITY_BIN_ROWS)],
      ),
    );
    const span = { x0: x0.reduce((a, b) => Math.min(a, b)), x1: x1.reduce((a, b) => Math.max(a, b)) };
    const columns = Math.max(1, Math.round((span.x1 - span.x0) / (DENSITY_BIN_ROWS * height[0])));
    this.grid = new CapacityGrid(bands, span, columns);
    this.spare = this.grid.capacity.slice();
    this.slack = 1e-3 * siteWidth[0];
    for (const cell of layout.cells) this.add(cell, layout.segment[cell], layout.site[cell], 1);
  }

  /** Books a move of the cell from where the layout has it (`way` 1), or takes that back (-1). Returns the growth in overfill. */
  book(cell: number, segment: number, site: number, way: number): number {
    const { layout } = this;
    return this.add(cell, layout.segment[cell], layout.site[cell], -way) + this.add(cell, segment, site, way);
  }

  allows(growth: number): boolean {
    return growth <= this.slack;
  }

  private add(cell: number, segment: number, site: number, sign: number): number {
    const { index, design } = this.layout;
    const width = design.cells.width[cell];
    const column = this.grid.columnAt(this.layout.xAt(segment, cell, site) + width / 2);
    const bin = Math.floor(index.level[segment] / DENSITY_BIN_ROWS) * this.grid.columns + column;
    const before = Math.min(0, this.spare[bin]);
    this.spare[bin] -= sign * width * this.room[cell];
    return before - Math.min(0, this.spare[bin]);
  }
}

import { clearance, isLockedInRow, pitchesOverRow } from '@cellwright/channels';
import type { Fabric } from '@cellwright/channels';
import { CellwrightError } from '@cellwright/kernel';
import { firstIndex } from '@cellwright/model';

/**
 * The heights of rows and tracks once the channels have their size. All tracks lie on one grid of lines, which
 * are also the columns of the side channels. The rows that have locked cells stay where they were,
 * or else the lowest.
 */
export class Stack {
  readonly pitch: number;
  /** The y of line 0, which is the lowest track. */
  readonly origin: number;
  /** By row, its new y. */
  readonly rowY: number[];
  /** From the outermost tracks to the pads. */
  readonly margin: number;
  /** By channel, in tracks. */
  readonly heights: readonly number[];
  /** By channel, the line of its lowest track. */
  private readonly firstLine: number[] = [0];

  /** `tracks` are the least height of each channel. */
  constructor(
    private readonly fabric: Fabric,
    tracks: readonly number[],
  ) {
    const { design, style, rows } = fabric;
    this.pitch = style.trackPitch;
    this.margin = Math.ceil(clearance(design, style) / this.pitch - 1e-9) * this.pitch;
    const rowHeight = rows[0]?.height ?? 0;
    const over = pitchesOverRow(design, style, rowHeight);
    const grain = design.library.manufacturingGrid ?? (design.units.scale > 1 ? 1 : 0.001);
    const inset = Math.round((over * this.pitch - rowHeight) / 2 / grain) / (1 / grain);
    const locked = [...rows.keys()].filter((row) =>
      fabric.cellsOfRow[row].some((cell) => isLockedInRow(design, cell)),
    );
    const heights = this.keepingApart(locked, tracks, over);
    this.heights = heights;
    heights.forEach((height, channel) => this.firstLine.push(this.firstLine[channel] + height - 1 + over));
    const [still = 0] = locked;
    this.origin =
      rows.length > 0
        ? rows[still].y - inset - this.lineOf(still, heights[still]) * this.pitch
        : design.die.y0 + this.margin;
    this.rowY = rows.map((_, row) => this.yOf(this.lineOf(row, heights[row])) + inset);
  }

  lineOf(channel: number, track: number): number {
    return this.firstLine[channel] + track - 1;
  }

  yOf(line: number): number {
    return this.origin + line * this.pitch;
  }

  /** From the row or the pads below a channel to those above it. */
  boundsOf(channel: number): { y0: number; y1: number } {
    const { rowY, heights, margin } = this;
    return {
      y0: channel > 0 ? rowY[channel - 1] + this.fabric.rows[0].height : this.origin - margin,
      y1: rowY[channel] ?? this.yOf(this.lineOf(channel, heights[channel])) + margin,
    };
  }

  /** Where a height of the placement has gone, in proportion between the rows. */
  follow(y: number): number {
    const { rows } = this.fabric;
    if (rows.length === 0) return y;
    const above = firstIndex(rows.length, (row) => rows[row].y > y);
    const row = Math.max(0, above - 1);
    const between = above > 0 && above < rows.length;
    const stretch = between ? (this.rowY[above] - this.rowY[row]) / (rows[above].y - rows[row].y) : 1;
    return this.rowY[row] + (y - rows[row].y) * stretch;
  }

  /** Adds empty tracks where the channels between two locked rows would not fill their distance. */
  private keepingApart(locked: readonly number[], tracks: readonly number[], over: number): number[] {
    const { design, rows, cellsOfRow } = this.fabric;
    const heights = [...tracks];
    locked.slice(1).forEach((upper, at) => {
      const lower = locked[at];
      const needed = heights.slice(lower + 1, upper + 1).reduce((sum, height) => sum + height - 1 + over, 0);
      const spare = (rows[upper].y - rows[lower].y) / this.pitch - needed;
      heights[upper] += Math.round(spare);
      if (spare > -1e-6 && Math.abs(spare - Math.round(spare)) < 1e-6) return;
      const [a, b] = [lower, upper].map(
        (row) => design.cells.names[cellsOfRow[row].find((cell) => isLockedInRow(design, cell)) ?? 0],
      );
      throw new CellwrightError({
        code: 'locked-rows',
        message: `The channels do not fit between the rows of the locked cells "${a}" and "${b}".`,
        remedy: 'Unlock the cells of one of the two rows, so that it can move.',
      });
    });
    return heights;
  }
}

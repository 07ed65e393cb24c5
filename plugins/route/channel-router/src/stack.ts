import { clearance, pitchesOverRow } from '@cellwright/channels';
import type { Fabric } from '@cellwright/channels';
import { firstIndex } from '@cellwright/model';

/**
 * The heights of rows and tracks once the channels have their size. All tracks lie on one grid of lines, which
 * are also the columns of the side channels. The lowest row stays where it was.
 */
export class Stack {
  readonly pitch: number;
  /** The y of line 0, which is the lowest track. */
  readonly origin: number;
  /** By row, its new y. */
  readonly rowY: number[];
  /** From the outermost tracks to the pads. */
  readonly margin: number;
  /** By channel, the line of its lowest track. */
  private readonly firstLine: number[] = [0];

  /** `heights` are by channel, in tracks. */
  constructor(
    private readonly fabric: Fabric,
    readonly heights: readonly number[],
  ) {
    const { design, style, rows } = fabric;
    this.pitch = style.trackPitch;
    this.margin = Math.ceil(clearance(design, style) / this.pitch - 1e-9) * this.pitch;
    const rowHeight = rows[0]?.height ?? 0;
    const over = pitchesOverRow(design, style, rowHeight);
    const grain = design.library.manufacturingGrid ?? (design.units.scale > 1 ? 1 : 0.001);
    const inset = Math.round((over * this.pitch - rowHeight) / 2 / grain) / (1 / grain);
    heights.forEach((height, channel) => this.firstLine.push(this.firstLine[channel] + height - 1 + over));
    this.origin =
      rows.length > 0 ? rows[0].y - inset - (heights[0] - 1) * this.pitch : design.die.y0 + this.margin;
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
}

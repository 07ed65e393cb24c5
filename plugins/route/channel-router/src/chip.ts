import { seatPads } from '@cellwright/channels';
import type { Fabric } from '@cellwright/channels';
import { copyPlacement, placedHeight, placedWidth } from '@cellwright/model';
import type { Placement, WireChannel } from '@cellwright/model';
import { Artwork } from './artwork.js';
import type { Attachment, Job } from './jobs.js';
import type { ChannelRouting } from './problem.js';
import { Stack } from './stack.js';

export interface RoutedJob {
  readonly job: Job;
  readonly routing: ChannelRouting;
}

/** A side channel. Its pads are on the bottom edge, its columns are lines of the stack from `firstLine` up. */
export interface SideJob extends Job {
  readonly side: 'left' | 'right';
  readonly firstLine: number;
  /** By column, the x at which a horizontal channel's wire ends there. */
  readonly exits: ReadonlyMap<number, number>;
}

/** Lays the routed channels out: first those between the rows, which fixes where nets leave them, then the sides. */
export class Chip {
  readonly stack: Stack;
  readonly placement: Placement;
  readonly artwork: Artwork;
  readonly channels: WireChannel[] = [];
  private readonly lastColumn: number;

  constructor(
    readonly fabric: Fabric,
    private readonly horizontal: readonly RoutedJob[],
  ) {
    const { style, cellsOfRow } = fabric;
    const tracks = horizontal.map(({ routing }) => Math.max(1, routing.tracks));
    const fixed = style.kind === 'gate-array' ? (style.tracks ?? Math.max(...tracks)) : undefined;
    this.stack = new Stack(
      fabric,
      tracks.map((used) => fixed ?? used),
    );
    this.lastColumn = Math.max(...horizontal.map(({ routing }) => routing.columns));
    this.placement = copyPlacement(fabric.placement);
    this.artwork = new Artwork(this.placement);
    cellsOfRow.forEach((cells, row) =>
      cells.forEach((cell) => (this.placement.y[cell] = this.stack.rowY[row])),
    );
    this.movePads();
    horizontal.forEach((routed, channel) => this.addHorizontal(routed, channel, fixed));
  }

  /** Joins, net by net, the pads of a side and the wires that leave the horizontal channels there. */
  sideJob(side: 'left' | 'right'): SideJob {
    const { fabric, stack, placement } = this;
    const byNet = new Map<number, Attachment[]>();
    const add = (net: number, end: Attachment): unknown => byNet.get(net)?.push(end) ?? byNet.set(net, [end]);
    const exits = new Map<number, number>();
    this.horizontal.forEach(({ job, routing }, channel) => {
      for (const { net, from, to, path } of routing.links) {
        if ((side === 'left' ? from : to).edge !== side) continue;
        const { column, level } = path[side === 'left' ? 0 : path.length - 1];
        add(job.owners[net], { column: stack.lineOf(channel, level), edge: 'top' });
        exits.set(stack.lineOf(channel, level), fabric.xOf(column + 1));
      }
    });
    for (const { cell, contacts } of fabric.pads.filter((pad) => pad.side === side)) {
      for (const [pin, contact] of contacts) {
        const column = Math.round((placement.y[cell] + contact.y - stack.origin) / stack.pitch);
        add(fabric.design.pins.net[pin], { column, edge: 'bottom', pin: { cell, contact } });
      }
    }
    const wired = [...byNet].filter(([, ends]) => ends.length > 1);
    const lines = wired.flatMap(([, ends]) => ends.map(({ column }) => column));
    const firstLine = Math.min(0, ...lines);
    return {
      side,
      firstLine,
      exits: new Map([...exits].map(([line, x]) => [line - firstLine, x])),
      columns: Math.max(0, ...lines) - firstLine + 1,
      trunkLayers: 1,
      owners: wired.map(([net]) => net),
      nets: wired.map(([, ends]) =>
        ends.map((end) => ({ ...end, column: end.column - firstLine })).sort((a, b) => a.column - b.column),
      ),
    };
  }

  addSide(job: SideJob, routing: ChannelRouting, capacity: number): void {
    const { fabric, stack, placement } = this;
    const { columnPitch: pitch, branchLayer } = fabric.style;
    const pads = fabric.pads.filter(({ side }) => side === job.side);
    if (pads.length === 0 && job.nets.length === 0) return;
    const outwards = job.side === 'left' ? -1 : 1;
    const edge = fabric.xOf(job.side === 'left' ? 0.5 : this.lastColumn + 0.5);
    const tracks = capacity < Infinity ? capacity : routing.tracks;
    // A free column lies on either side of the tracks.
    const face = edge + outwards * (tracks + 2) * pitch;
    for (const { cell } of pads)
      placement.x[cell] = face - (outwards < 0 ? placedWidth(fabric.design, placement, cell) : 0);
    this.artwork.addChannel(job, routing, {
      axis: 'y',
      along: (column) => stack.yOf(column + job.firstLine),
      across: (track) => face - outwards * (track + 0.5) * pitch,
      beyond: ({ column }) => job.exits.get(column) ?? edge,
      layers: [branchLayer, branchLayer - 1, branchLayer],
    });
    const [y0, y1] = [job.firstLine - 1, job.firstLine + routing.columns].map((line) => stack.yOf(line));
    const box = { x0: Math.min(edge, face), y0, x1: Math.max(edge, face), y1 };
    this.channels.push({
      name: `the ${job.side} channel`,
      direction: 'vertical',
      ...box,
      ...(capacity < Infinity && { capacity }),
    });
  }

  private movePads(): void {
    const { fabric, stack, placement } = this;
    const { design, pads, channels } = fabric;
    for (const { cell, side } of pads) {
      if (side === 'bottom') placement.y[cell] = stack.boundsOf(0).y0 - placedHeight(design, placement, cell);
      if (side === 'top') placement.y[cell] = stack.boundsOf(channels - 1).y1;
    }
    for (const side of ['left', 'right'])
      seatPads(
        { design, placement },
        pads.filter((pad) => pad.side === side),
        stack,
        (y) => stack.follow(y),
      );
  }

  private addHorizontal({ job, routing }: RoutedJob, channel: number, capacity?: number): void {
    const { fabric, stack } = this;
    const { branchLayer } = fabric.style;
    const { y0, y1 } = stack.boundsOf(channel);
    this.artwork.addChannel(job, routing, {
      axis: 'x',
      along: (column) => fabric.xOf(column + 1),
      across: (track) => stack.yOf(stack.lineOf(channel, track)),
      // The two halves of a feedthrough meet at the top of its row.
      beyond: ({ edge }) => (edge === 'top' ? y1 + fabric.rows[0].height : y0),
      layers: [branchLayer - 1, branchLayer, branchLayer + 1],
    });
    const box = { x0: fabric.xOf(0.5), y0, x1: fabric.xOf(this.lastColumn + 0.5), y1 };
    this.channels.push({
      name: `channel ${channel}`,
      direction: 'horizontal',
      ...box,
      ...(capacity !== undefined && { capacity }),
    });
  }
}

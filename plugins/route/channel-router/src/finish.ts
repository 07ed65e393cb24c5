import type { ChannelUsage } from '@cellwright/channels';
import { appendCells, boundingRect, cellRect, MIRROR_Y, rowRect, segmentShape } from '@cellwright/model';
import type { AddedCell, Design, Port, RoutedDesign, Wires } from '@cellwright/model';
import { rounded } from './artwork.js';
import type { Chip } from './chip.js';

/** The chip as a design: rows at their new heights, feedthrough cells in the gaps that wires cross, a die round it all. */
export function finish(chip: Chip, usage: ChannelUsage, layerCount: number): RoutedDesign {
  const { design, style, rows: levels } = chip.fabric;
  const wires: Wires = {
    layers: style.layers.slice(0, layerCount),
    cuts: style.cuts.slice(0, layerCount - 1),
    segments: chip.artwork.segments(),
    vias: chip.artwork.vias(),
    channels: chip.channels,
  };
  const placement = { ...chip.placement, x: chip.placement.x.map(rounded), y: chip.placement.y.map(rounded) };
  const rows = design.rows.map((row) => ({
    ...row,
    y: rounded(chip.stack.rowY[levels.findIndex(({ y }) => y === row.y)]),
  }));
  const die = boundingRect([
    ...rows.map(rowRect),
    ...wires.channels,
    ...chip.fabric.pads.map(({ cell }) => cellRect(design, placement, cell)),
    ...wires.segments.map((segment) => segmentShape(wires, segment)),
  ]);
  // What the input fixed to coordinates does not hold once the rows have moved apart.
  const moved: Design = {
    ...design,
    die,
    rows,
    blockages: [],
    regions: [],
    tracks: design.tracks && [],
    obstructions: design.obstructions && [],
  };
  const layout = {
    design: design.ports ? { ...moved, ports: portsOf(chip, design.ports) } : moved,
    placement,
  };
  return { ...appendCells(layout, style.kind === 'standard-cell' ? feedCells(chip, usage) : []), wires };
}

/** A port is a square of the wire that reaches it. */
function portsOf({ artwork, fabric }: Chip, ports: ReadonlyMap<number, Port>): Map<number, Port> {
  return new Map(
    [...ports].map(([cell, port]) => {
      const { name, width } = fabric.style.layers[artwork.portLayers.get(cell) ?? fabric.style.branchLayer];
      return [
        cell,
        { ...port, shapes: [{ layer: name, x0: -width / 2, y0: -width / 2, x1: width / 2, y1: width / 2 }] },
      ];
    }),
  );
}

function feedCells({ fabric, stack }: Chip, { routes }: ChannelUsage): AddedCell[] {
  const { design, rows, width: columns } = fabric;
  const width = fabric.style.columnPitch;
  const masterOf = (kind: string): number =>
    design.library.masters.findIndex(
      (master) => master.kind === kind && master.width === width && master.height === rows[0]?.height,
    );
  const master = masterOf('feedthrough') >= 0 ? masterOf('feedthrough') : masterOf('filler');
  // DEF cannot name a cell that the library lacks, so there the gap stays empty.
  if (master < 0 && design.ports) return [];
  const names = new Set(design.cells.names);
  return routes
    .flatMap(({ feeds }) => feeds)
    .filter(
      (feed) => !fabric.covered[feed] && feed % columns >= fabric.rowStart && feed % columns < fabric.rowEnd,
    )
    .sort((a, b) => a - b)
    .map((feed, index) => {
      const row = fabric.channelOf(feed);
      let name = `feed_${index}`;
      while (names.has(name)) name += '_';
      const [x, y] = [fabric.xOf((feed % columns) - 0.5), stack.rowY[row]].map(rounded);
      return {
        name,
        master,
        width,
        height: rows[row].height,
        x,
        y,
        orientation: (rows[row].orientation ?? 0) & MIRROR_Y,
      };
    });
}

import { finestPitch, gridOver, stackOf, SUPPLY_OPTIONS } from '@cellwright/gcells';
import type { Grid } from '@cellwright/gcells';
import { splitNets } from '@cellwright/graph';
import {
  boxAround,
  CellKind,
  cellRect,
  clamp,
  pinX,
  pinY,
  rectArea,
  rowHeight,
  sharedArea,
} from '@cellwright/model';
import type { Design, Placement, Point } from '@cellwright/model';

/** In rows. Crowding is averaged over three tiles each way, as a router evens it out about that far. */
const TILE_SIDE = 3;
/** The track that a pin's vias and their landings take along each axis, in pitches. */
const PIN_LENGTH = 2;

/**
 * By cell: the share of the tracks round it that wires and pins would take, along the fuller axis. Each edge of a
 * Steiner tree is spread evenly over its box (RUDY: Spindler and Johannes, 2007). 0 for all but standard cells.
 */
export function trackUse(
  design: Design,
  placement: Placement,
  layers: { readonly bottom?: string; readonly top?: string } = {},
): Float64Array {
  const stack = stackOf(
    design,
    SUPPLY_OPTIONS.parse({ lowestLayer: layers.bottom, highestLayer: layers.top }),
  );
  const grid = gridOver(design, TILE_SIDE * rowHeight(design));
  const supply = [0, 1].map((axis) =>
    stack.layers.reduce((tracks, layer) => tracks + (layer.axis === axis ? 1 / layer.pitch : 0), 0),
  );
  const length = wireLengths(splitNets(design, placement, 0), placement, grid, finestPitch(stack));
  for (let pin = 0; pin < design.pins.count; pin++) {
    const tile = grid.tileAt(pinX(design, placement, pin) || 0, pinY(design, placement, pin) || 0);
    for (const along of length) along[tile] += PIN_LENGTH * finestPitch(stack);
  }
  const around = (tile: number): number[] =>
    nearby(grid.rowOf(tile), grid.rows).flatMap((row) =>
      nearby(grid.columnOf(tile), grid.columns).map((column) => row * grid.columns + column),
    );
  const means = new Float64Array(grid.tiles);
  const meanAround = (tile: number): number => {
    const tiles = around(tile);
    const area = tiles.reduce((sum, other) => sum + rectArea(grid.rect(other)), 0);
    const shares = length.map(
      (along, axis) => tiles.reduce((sum, other) => sum + along[other], 0) / supply[axis],
    );
    return Math.max(...shares) / area;
  };
  // The worst nearby, or the cells on the rim of a crowd would get no room, and would take the place of those inside.
  const useAround = (tile: number): number =>
    Math.max(...around(tile).map((other) => (means[other] ||= meanAround(other))));
  const known = new Float64Array(grid.tiles);
  return design.cells.width.map((_, cell) => {
    if (design.cells.fixed[cell] || design.cells.kind[cell] !== CellKind.Standard) return 0;
    const { x0, y0, x1, y1 } = cellRect(design, placement, cell);
    const tile = grid.tileAt((x0 + x1) / 2, (y0 + y1) / 2);
    return (known[tile] ||= useAround(tile));
  });
}

function nearby(line: number, count: number): number[] {
  return [line - 1, line, line + 1].filter((other) => other === clamp(other, 0, count - 1));
}

/** By axis, then by tile: the length of wire in it. */
function wireLengths(design: Design, placement: Placement, grid: Grid, pitch: number): Float64Array[] {
  const length = [new Float64Array(grid.tiles), new Float64Array(grid.tiles)];
  for (let net = 0; net < design.nets.count; net++) {
    const points: Point[] = [];
    for (let pin = design.nets.pinStart[net]; pin < design.nets.pinStart[net + 1]; pin++) {
      const point = { x: pinX(design, placement, pin), y: pinY(design, placement, pin) };
      if (Number.isFinite(point.x + point.y)) points.push(point);
    }
    if (points.length < 2) continue;
    const { x0, y0, x1, y1 } = boxAround(points);
    const box = { x0, y0, x1: x1 + pitch, y1: y1 + pitch };
    const first = grid.tileAt(box.x0, box.y0);
    const last = grid.tileAt(box.x1, box.y1);
    for (let row = grid.rowOf(first); row <= grid.rowOf(last); row++) {
      for (let column = grid.columnOf(first); column <= grid.columnOf(last); column++) {
        const tile = row * grid.columns + column;
        const share = sharedArea(box, grid.rect(tile)) / rectArea(box);
        length[0][tile] += share * (x1 - x0);
        length[1][tile] += share * (y1 - y0);
      }
    }
  }
  return length;
}

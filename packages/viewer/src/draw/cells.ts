import {
  cellRect,
  isPlaced,
  placedHeight,
  placedWidth,
  rectArea,
  shapeCorners,
  shapeRects,
} from '@cellwright/model';
import type { PlacedDesign } from '@cellwright/model';
import type { CellGroup } from './cell-groups.js';
import { rounded } from './frame.js';
import type { Frame } from './frame.js';
import { svg } from './html.js';
import type { Content, Html } from './html.js';
import { mix } from './palette.js';

/** Up to this many cells are drawn as vectors, at about 35 bytes each. */
const MAX_VECTOR_CELLS = 8000;
/** A group this small stays sharp in a design of any size. */
const MAX_VECTOR_GROUP = 1500;
const MAX_NAMES = 400;

function edgeColour(colour: string): string {
  return mix(colour, '#0b1622', 0.45);
}

/** The groups in their order, the large ones of a large design on one raster. */
export function drawCells(
  frame: Frame,
  layout: PlacedDesign,
  groups: readonly CellGroup[],
  zoom: number,
): Content {
  const large = layout.design.cells.count > MAX_VECTOR_CELLS;
  const painted = groups.filter(({ cells }) => large && cells.length > MAX_VECTOR_GROUP);
  return groups.map((group) => {
    if (!painted.includes(group)) return vectorCells(frame, layout, group);
    return group === painted[0] && rasterCells(frame, layout, painted, zoom);
  });
}

/** Path data for a cell's true shape. */
export function cellOutline(
  frame: Frame,
  { design, placement }: PlacedDesign,
  cell: number,
  least = 0,
): string {
  const corners = shapeCorners(design, placement, cell);
  return corners ? frame.polygon(corners) : frame.outline(cellRect(design, placement, cell), least);
}

function vectorCells(frame: Frame, layout: PlacedDesign, group: CellGroup): Html {
  const outlines = Array.from(group.cells, (cell) => cellOutline(frame, layout, cell, group.least));
  return svg`<path fill="${group.colour}" stroke="${group.faint ? 'none' : edgeColour(group.colour)}" stroke-width="0.7"
    d="${outlines.join('')}"/>`;
}

/** A cell takes the pixels whose centres it covers, so cells smaller than a pixel still show their density. */
function rasterCells(frame: Frame, layout: PlacedDesign, groups: readonly CellGroup[], zoom: number): Html {
  const { design, placement } = layout;
  const raster = frame.raster(zoom);
  for (const { cells, colour, least = 0, faint } of groups) {
    const [body, edge] = [raster.ink(colour), raster.ink(edgeColour(colour))];
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const x = frame.x(placement.x[cell]) * zoom;
      const y = frame.y(placement.y[cell]) * zoom;
      const left = Math.round(x);
      const bottom = Math.round(y);
      const right = Math.round(
        x + Math.max(least, placedWidth(design, placement, cell) * frame.scale) * zoom,
      );
      const top = Math.round(y - Math.max(least, placedHeight(design, placement, cell) * frame.scale) * zoom);
      const rim = !faint && right - left > 1 && bottom - top > 3 ? 1 : 0;
      if (rim) raster.fill(left, top, right, bottom, edge);
      raster.fill(left, top, right - rim, bottom - rim, body);
    }
  }
  return frame.image(raster);
}

/** The names of the cells that are large enough to hold them. */
export function drawNames(frame: Frame, { design, placement }: PlacedDesign): Html[] {
  const names: Html[] = [];
  // Among many cells, only the landmarks are named.
  const leastSize = design.cells.count > MAX_NAMES ? 20 : 10;
  for (let cell = 0; cell < design.cells.count && names.length < MAX_NAMES; cell++) {
    if (placedHeight(design, placement, cell) * frame.scale < 2 * leastSize || !isPlaced(placement, cell))
      continue;
    const box = shapeRects(design, placement, cell).reduce((a, b) => (rectArea(b) > rectArea(a) ? b : a));
    const name = design.cells.names[cell];
    const [width, height] = [(box.x1 - box.x0) * frame.scale, (box.y1 - box.y0) * frame.scale];
    // A letter is about 0.6 of the font size wide.
    const size = Math.min(22, height / 2, width / (0.62 * (name.length + 1)));
    if (size < leastSize) continue;
    const [x, y] = [frame.x(box.x0) + width / 2, frame.y(box.y0) - height / 2];
    names.push(
      svg`<text class="name" x="${rounded(x)}" y="${rounded(y)}" style="font-size:${rounded(size)}px">${name}</text>`,
    );
  }
  return names;
}

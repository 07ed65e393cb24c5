import {
  boundingRect,
  boxAround,
  cellRect,
  centreOf,
  coreRect,
  isPlaced,
  rowHeight,
  rowRect,
} from '@cellwright/model';
import type { Design, Overlay, PlacedDesign, Rect, Wires } from '@cellwright/model';
import { cellGroups, underWires } from './cell-groups.js';
import { cellOutline, drawCells, drawNames } from './cells.js';
import { Frame, rounded } from './frame.js';
import { html, svg } from './html.js';
import type { Content, Html } from './html.js';
import { note } from './page.js';
import { legend, seriesColour } from './palette.js';
import { lineLayers, powerLayers, wireLayers } from './wires.js';
import type { Layer } from './wires.js';
import { zonesOf } from './zones.js';

export interface LayoutOptions {
  /** Cells to mark as at fault. */
  readonly highlight?: readonly number[];
  /** Places in the metal to mark likewise. */
  readonly spots?: readonly Rect[];
  /** Lines to draw over the layout, which is then faded. */
  readonly overlay?: Overlay;
  /** Routes to draw, over faded cells. */
  readonly wires?: Wires;
  /** The longer side of the raster of a large design. Default 1,500. */
  readonly pixels?: number;
}

const FADED_PERCENT = 30;
/** The radius of the mark round an offender, in SVG units. */
const RING = 14;

export function layoutPicture(layout: PlacedDesign, options: LayoutOptions = {}): Html {
  const { design, placement } = layout;
  const { highlight = [], spots = [], overlay, wires, pixels = 1500 } = options;
  const area = pathsArea(design, overlay) ?? drawnArea(layout);
  if (area.x0 === area.x1 && area.y0 === area.y1) return note('Nothing has a position yet.');
  const frame = new Frame(area);
  const zoom = pixels / Math.max(frame.width, frame.height);

  const isFaded = (overlay ?? wires) !== undefined;
  const all = cellGroups(design, placement);
  // Under lines the cells step back, and fillers give way to the bare rows. Ports stay as they are.
  const groups = isFaded
    ? all.filter(({ faint }) => !faint).map((group) => ({ ...group, colour: underWires(group) }))
    : all;
  const faded = groups.filter(({ least }) => isFaded && !least);
  const plain = groups.filter((group) => !faded.includes(group));
  const groupKeys = groups.map((group) => ({
    label: group.label,
    colour: faded.includes(group)
      ? `color-mix(in srgb, ${group.colour} ${FADED_PERCENT}%, var(--row))`
      : group.colour,
  }));
  const rows = rowLayers(frame, design);
  const zones = zoneLayers(frame, design);
  const faults = faultLayers(frame, layout, highlight, spots);
  const coloured = overlay?.layers.map((layer, index) => ({ ...layer, colour: seriesColour(index) }));
  const lines = lineLayers(frame, coloured ?? [], zoom);
  const metal = wires ? [...powerLayers(frame, design), ...wireLayers(frame, wires, zoom)] : [];
  const marksOf = (layers: readonly Layer[]): Content => layers.map(({ marks }) => marks);
  const picture = frame.picture(overlay?.title ?? `Layout of ${design.name}`, [
    svg`<path fill="var(--die)" stroke="var(--line)" stroke-width="1.5" d="${frame.outline(design.die)}"/>`,
    marksOf(rows),
    isFaded && svg`<g opacity="${FADED_PERCENT / 100}">${drawCells(frame, layout, faded, zoom)}</g>`,
    drawCells(frame, layout, plain, zoom),
    marksOf([...zones, ...metal, ...lines, ...faults]),
    overlay ? pathEnds(frame, overlay) : !wires && drawNames(frame, layout),
  ]);
  return html`<figure>
    ${picture}${legend([...(overlay ? lines : [...groupKeys, ...rows]), ...metal, ...zones, ...faults])}
  </figure>`;
}

/** A square round an overlay's timing paths, if they would be lost on the whole die. */
function pathsArea({ die }: Design, overlay?: Overlay): Rect | undefined {
  const steps = overlay?.paths?.flatMap(({ check, steps: own }) => (check === 'setup' ? own : [])) ?? [];
  const box = boxAround(steps.filter(({ x, y }) => Number.isFinite(x + y)));
  const reach = 0.65 * Math.max(box.x1 - box.x0, box.y1 - box.y0);
  if (!(reach > 0 && 3 * reach < Math.max(die.x1 - die.x0, die.y1 - die.y0))) return undefined;
  const { x, y } = centreOf(box);
  return { x0: x - reach, y0: y - reach, x1: x + reach, y1: y + reach };
}

/** The die, the rows and every placed cell, even one that has strayed. */
function drawnArea({ design, placement }: PlacedDesign): Rect {
  let { x0, y0, x1, y1 } = boundingRect([design.die, coreRect(design)]);
  for (let cell = 0; cell < design.cells.count; cell++) {
    if (!isPlaced(placement, cell)) continue;
    const box = cellRect(design, placement, cell);
    x0 = Math.min(x0, box.x0);
    y0 = Math.min(y0, box.y0);
    x1 = Math.max(x1, box.x1);
    y1 = Math.max(y1, box.y1);
  }
  return { x0, y0, x1, y1 };
}

function outlines(frame: Frame, boxes: readonly Rect[]): string {
  return boxes.map((box) => frame.outline(box)).join('');
}

function rowLayers(frame: Frame, design: Design): Layer[] {
  if (design.rows.length === 0) return [];
  const colour = 'var(--row)';
  const stroke = rowHeight(design) * frame.scale >= 4 ? 'var(--die)' : 'none';
  const marks = svg`<path fill="${colour}" stroke="${stroke}" d="${outlines(frame, design.rows.map(rowRect))}"/>`;
  return [{ label: 'Rows', colour, marks }];
}

/** Blockages and regions, as tints. What is only a preference has a dashed edge. */
function zoneLayers(frame: Frame, design: Design): Layer[] {
  return zonesOf(design).map(({ label, colour, boxes, soft }) => ({
    label,
    colour,
    marks: svg`<path fill="${colour}" fill-opacity="0.25" stroke="${colour}" stroke-width="2.5"
      stroke-dasharray="${soft ? '8 6' : 'none'}" d="${outlines(frame, boxes)}"/>`,
  }));
}

/** Each offender is filled, and a small one is ringed so that it is found among a million cells. */
function faultLayers(
  frame: Frame,
  { design, placement }: PlacedDesign,
  cells: readonly number[],
  spots: readonly Rect[],
): Layer[] {
  const placed = [...new Set(cells)].filter((cell) => isPlaced(placement, cell));
  const boxes = placed.map((cell) => cellRect(design, placement, cell)).concat(spots);
  if (boxes.length === 0) return [];
  const colour = '#f04a00';
  const isSmall = (box: Rect): boolean => Math.min(box.x1 - box.x0, box.y1 - box.y0) * frame.scale < 2 * RING;
  const ring = (box: Rect): Html =>
    svg`<circle cx="${rounded(frame.x((box.x0 + box.x1) / 2))}" cy="${rounded(frame.y((box.y0 + box.y1) / 2))}" r="${RING}"/>`;
  const shapes =
    placed.map((cell) => cellOutline(frame, { design, placement }, cell)).join('') +
    spots.map((spot) => frame.outline(spot, 4)).join('');
  const marks = svg`<path fill="${colour}" fill-opacity="0.85" d="${shapes}"/>
    <g fill="none" stroke="var(--ink)" stroke-width="2.5">${boxes.filter(isSmall).map(ring)}</g>`;
  return [{ label: 'First offenders', colour, marks }];
}

/** The two ends of the worst timing path, by name. */
function pathEnds(frame: Frame, { paths }: Overlay): Content {
  const steps = paths?.[0]?.steps ?? [];
  return [steps[0], steps.at(-1)].map((step, isEnd) => {
    if (!step || !Number.isFinite(step.x + step.y)) return undefined;
    const x = rounded(frame.x(step.x));
    const y = rounded(frame.y(step.y));
    const anchor = x < frame.width / 3 ? 'start' : x > (2 * frame.width) / 3 ? 'end' : 'middle';
    const isBelow = y < 50 || (isEnd === 1 && y < frame.height - 50);
    return svg`<circle cx="${x}" cy="${y}" r="8" fill="var(--${isEnd ? 'ink' : 'card'})" stroke="var(--ink)" stroke-width="3"/>
      <text class="end" x="${x}" y="${y + (isBelow ? 38 : -20)}" text-anchor="${anchor}">${isEnd ? 'End' : 'Start'}: ${step.pin}</text>`;
  });
}

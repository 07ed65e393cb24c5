import { areaUse } from './capacity.js';
import { CellKind, movableCells } from './design.js';
import type { Design } from './design.js';
import type { Placement } from './placement.js';
import type { Problem } from './problem.js';
import { coreRect, findOverlappingRows, sitesTaken, tolerance } from './rows.js';
import { freeSegments, obstacleRects } from './segments.js';
import type { Segment } from './segments.js';

/** Why the design plainly has no legal placement, if that is so. */
export function whyInfeasible(design: Design, placement: Placement): Problem | undefined {
  const clash = findOverlappingRows(design.rows);
  if (clash) {
    return {
      code: 'overlapping-rows',
      message: `The rows at ${clash.map((row) => `(${row.x}, ${row.y})`).join(' and ')} overlap.`,
      remedy: 'Correct their positions or heights so that no two rows share area.',
    };
  }
  const segments = freeSegments(design, obstacleRects(design, placement));
  return oversizedCell(design, segments) ?? lackOfArea(design, segments);
}

function oversizedCell(design: Design, segments: readonly Segment[]): Problem | undefined {
  const { cells, units } = design;
  const longest = new Map<number, number>();
  for (const { row, sites } of segments)
    longest.set(row.siteWidth, Math.max(sites, longest.get(row.siteWidth) ?? 0));
  const runs = [...longest];
  const core = coreRect(design);
  const tallest = core.y1 - core.y0 + tolerance(design);
  for (const cell of runs.length > 0 ? movableCells(design) : []) {
    if (cells.kind[cell] === CellKind.Macro && !design.rules.macrosOnRows) continue;
    if (!runs.some(([width, sites]) => sitesTaken(design, cell, width) <= sites)) {
      const room = Math.max(...runs.map(([width, sites]) => width * sites)) / units.scale;
      const size = `${cells.width[cell] / units.scale} ${units.name} wide${cells.padding[cell] ? ' before padding' : ''}`;
      return {
        code: 'cell-too-wide',
        message: `Cell "${cells.names[cell]}" is ${size}, wider than any row: the longest free stretch is ${room}.`,
        remedy: 'Lengthen the rows, correct the size of the cell, or fix it in place.',
      };
    }
    if (cells.height[cell] > tallest) {
      return {
        code: 'cell-too-tall',
        message: `Cell "${cells.names[cell]}" is taller than all the rows together.`,
        remedy: 'Add rows, correct the size of the cell, or fix it in place.',
      };
    }
  }
  return undefined;
}

function lackOfArea(design: Design, segments: readonly Segment[]): Problem | undefined {
  const shown = (area: number): number => Number((area / design.units.scale ** 2).toPrecision(7));
  for (const { fence, cellArea, paddingArea, freeArea } of areaUse(design, segments)) {
    if (cellArea <= freeArea * (1 + 1e-9)) continue;
    const where = fence < 0 ? '' : ` of fence "${design.regions[fence].name}"`;
    const padding = paddingArea > 0 ? `, of which ${shown(paddingArea)} is padding,` : '';
    const share = freeArea > 0 ? ` (utilisation ${((100 * cellArea) / freeArea).toFixed(1)}%)` : '';
    return {
      code: 'over-utilised',
      message: `The cells${where} need an area of ${shown(cellArea)}${padding} and the rows have ${shown(freeArea)} free${share}.`,
      remedy: `Add or lengthen rows, or remove ${paddingArea > 0 ? 'padding, ' : ''}cells or obstacles.`,
    };
  }
  return undefined;
}

import { CellwrightError } from '@cellwright/kernel';
import { contains, rectArea } from '@cellwright/model';
import type { Design, Point, Process, Rect, Site } from '@cellwright/model';
import { gridWithin, sizeGrid } from './sizing.js';
import type { Demand, Grid } from './sizing.js';

/** In row heights. */
const DEFAULT_MARGIN = 2;
/** In sites. Microns times a scale may miss a whole number by this much. */
const ROUNDING = 1e-9;

type Corners = readonly [number, number, number, number];

/** Lengths are in microns. */
interface Wishes {
  readonly utilisation: number;
  readonly aspect: number;
  readonly margin?: number;
  readonly die?: Corners;
  readonly area?: Corners;
}

/** The die, the lower-left corner of the core, and its size. */
export function outlineOf(
  design: Design,
  site: Site,
  demand: Demand,
  wishes: Wishes,
  process?: Process,
): { die: Rect; corner: Point; grid: Grid } {
  const { scale } = design.units;
  const rectOf = (corners: Corners): Rect => {
    const [x0, y0, x1, y1] = corners.map((microns) => Math.round(microns * scale));
    return { x0, y0, x1, y1 };
  };
  // Rows start a whole number of sites from the die's corner, as tracks do, so that pins lie on tracks.
  const wholeSites = (x: number, y: number): Point => ({
    x: Math.ceil(x / site.width - ROUNDING) * site.width + 0,
    y: Math.ceil(y / site.height - ROUNDING) * site.height + 0,
  });
  const stated = wishes.margin === undefined ? process?.margin : [wishes.margin, wishes.margin];
  const margin = stated
    ? wholeSites(stated[0] * scale, stated[1] * scale)
    : wholeSites(DEFAULT_MARGIN * site.height, DEFAULT_MARGIN * site.height);
  const given = wishes.die ? rectOf(wishes.die) : rectArea(design.die) > 0 ? design.die : undefined;

  if (wishes.area) {
    const area = rectOf(wishes.area);
    const die = given ?? { x0: 0, y0: 0, x1: area.x1 + area.x0, y1: area.y1 + area.y0 };
    if (!contains(die, area)) {
      const message = 'core.area does not lie inside the die.';
      throw new CellwrightError({ code: 'bad-die', message, remedy: 'Shrink it, or enlarge core.die.' });
    }
    const inset = wholeSites(area.x0 - die.x0, area.y0 - die.y0);
    const corner = { x: die.x0 + inset.x, y: die.y0 + inset.y };
    return { die, corner, grid: gridWithin({ ...area, x0: corner.x, y0: corner.y }, site) };
  }
  if (given) {
    const corner = { x: given.x0 + margin.x, y: given.y0 + margin.y };
    const core = { x0: corner.x, y0: corner.y, x1: given.x1 - margin.x, y1: given.y1 - margin.y };
    return { die: given, corner, grid: gridWithin(core, site) };
  }
  const grid = sizeGrid(demand, site, wishes);
  const die = {
    x0: 0,
    y0: 0,
    x1: grid.sites * site.width + 2 * margin.x,
    y1: grid.rows * site.height + 2 * margin.y,
  };
  return { die, corner: margin, grid };
}

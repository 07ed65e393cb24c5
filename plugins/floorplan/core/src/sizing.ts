import { CellwrightError } from '@cellwright/kernel';
import { CellKind, sitesTaken } from '@cellwright/model';
import type { Design, Rect, Site } from '@cellwright/model';

const MAX_SITES = 1e10;

export interface Grid {
  readonly rows: number;
  readonly sites: number;
}

/** The area of all cells, and the greatest width and height of one. */
export interface Demand {
  readonly area: number;
  readonly width: number;
  readonly height: number;
}

/** The site of that name, or else the lowest that the design's standard cells name, or else the library's lowest. */
export function coreSite({ cells, library }: Design, name?: string): Site {
  if (cells.count === 0) {
    const message = 'The inputs have no cells to make a core for.';
    throw new CellwrightError({
      code: 'no-netlist',
      message,
      remedy: 'Name a DEF file or a Verilog netlist too.',
    });
  }
  const masters = new Set(
    cells.master.filter((master, cell) => master >= 0 && cells.kind[cell] === CellKind.Standard),
  );
  const used = new Set([...masters].map((master) => library.masters[master].site));
  const sites = library.sites
    .filter(({ width }) => width > 0)
    .sort((a, b) => a.height - b.height || a.width - b.width);
  const site =
    name === undefined
      ? (sites.find((known) => used.has(known.name)) ?? sites.at(0))
      : sites.find((known) => known.name === name);
  if (site) return site;
  throw new CellwrightError({
    code: 'unknown-site',
    message:
      name === undefined ? 'The library has no site to make rows of.' : `The library has no site "${name}".`,
    remedy:
      sites.length > 0
        ? `Choose one of: ${sites.map((known) => known.name).join(', ')}.`
        : 'Give the technology LEF too.',
  });
}

export function demandOf(design: Design, site: Site): Demand {
  const { cells, halos } = design;
  const demand = { area: 0, width: 0, height: 0 };
  for (let cell = 0; cell < cells.count; cell++) {
    if (!cells.solid[cell]) continue;
    const { left = 0, bottom = 0, right = 0, top = 0 } = halos.get(cell) ?? {};
    const rows = Math.ceil((cells.height[cell] + bottom + top) / site.height);
    const width = sitesTaken(design, cell, site.width) * site.width + left + right;
    demand.area += width * rows * site.height;
    demand.width = Math.max(demand.width, width);
    // Rails may keep a cell of two rows off the lowest.
    demand.height = Math.max(demand.height, (rows % 2 === 0 ? rows + 1 : rows) * site.height);
  }
  return demand;
}

/** The grid nearest to the aspect ratio that is no fuller than `utilisation`, and that holds the largest cell. */
export function sizeGrid(
  demand: Demand,
  site: Site,
  { utilisation, aspect }: { utilisation: number; aspect: number },
): Grid {
  const area = demand.area / utilisation;
  const rows = Math.max(1, Math.round(Math.sqrt(area * aspect) / site.height), demand.height / site.height);
  return checked({
    rows,
    sites: Math.max(1, Math.ceil(Math.max(area / rows / site.height, demand.width) / site.width)),
  });
}

export function gridWithin(core: Rect, site: Site): Grid {
  return checked({
    rows: Math.floor((core.y1 - core.y0) / site.height),
    sites: Math.floor((core.x1 - core.x0) / site.width),
  });
}

function checked(grid: Grid): Grid {
  const empty = grid.rows < 1 || grid.sites < 1;
  if (!empty && grid.rows * grid.sites <= MAX_SITES) return grid;
  throw new CellwrightError({
    code: 'bad-die',
    message: empty
      ? 'The margin leaves no room for a row in the die.'
      : `The core would have more than ${MAX_SITES} sites.`,
    remedy: empty
      ? 'Lower core.margin, or enlarge core.area, core.die or DIEAREA.'
      : 'Check DIEAREA, the units and the sizes of the cells.',
  });
}

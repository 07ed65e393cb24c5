import { definePlugin, z } from '@cellwright/kernel';
import { Orientation, rectArea, rowRect } from '@cellwright/model';
import type { Rect, Row, Site } from '@cellwright/model';
import { coreSite, demandOf, gridWithin, sizeGrid } from './sizing.js';
import type { Grid } from './sizing.js';
import { tracksOver } from './tracks.js';

/** In row heights. */
const DEFAULT_MARGIN = 2;

export default definePlugin({
  id: 'core',
  kind: 'floorplanner',
  summary: 'Makes the die, the rows and the routing tracks from a utilisation and an aspect ratio.',
  reference: 'As the initialize_floorplan and make_tracks commands of OpenROAD.',
  options: z.object({
    utilisation: z.number().min(0.01).max(1).default(0.6).meta({
      description: 'How much of the core the cells take, with their padding and halos.',
      unit: 'share of core area',
    }),
    aspect: z
      .number()
      .min(0.01)
      .max(100)
      .default(1)
      .meta({ description: 'The shape of the core.', unit: 'height / width' }),
    margin: z.number().min(0).max(10_000).optional().meta({
      description: 'From the core to the edge of the die, at least. By default two row heights.',
      unit: 'microns',
    }),
    site: z
      .string()
      .optional()
      .meta({ description: 'The site of the rows. By default that of the lowest cells.' }),
  }),
  provides: ['rows'],
  changes: ['design'],
  metrics: {
    utilisation: { unit: 'share of core area', better: 'neither' },
    'die.area': { unit: 'square microns', better: 'lower' },
  },
  async run({ design, options, proceed }) {
    await proceed();
    const site = coreSite(design, options.site);
    const demand = demandOf(design, site);
    // Rows start a whole number of sites from the corner, as tracks do, so that pins lie on tracks.
    const least =
      options.margin === undefined ? DEFAULT_MARGIN * site.height : options.margin * design.units.scale;
    const margin = {
      x: Math.ceil(least / site.width) * site.width,
      y: Math.ceil(least / site.height) * site.height,
    };

    const given = rectArea(design.die) > 0;
    const grid = given ? gridWithin(design.die, margin, site) : sizeGrid(demand, site, options);
    const die: Rect = given
      ? design.die
      : {
          x0: 0,
          y0: 0,
          x1: grid.sites * site.width + 2 * margin.x,
          y1: grid.rows * site.height + 2 * margin.y,
        };
    const rows = rowsOf(grid, site, die.x0 + margin.x, die.y0 + margin.y);
    const tracks = design.tracks?.length ? design.tracks : tracksOver(die, design.library);
    return {
      design: { ...design, die, rows, tracks },
      metrics: {
        utilisation: demand.area / (grid.rows * rectArea(rowRect(rows[0]))),
        'die.area': rectArea(die) / design.units.scale ** 2,
      },
    };
  },
});

/** Every second row is upside down, so that neighbours share a rail. */
function rowsOf({ rows, sites }: Grid, { name, width, height }: Site, x: number, y: number): Row[] {
  return Array.from({ length: rows }, (_, row) => ({
    ...{ x, y: y + row * height, height, sites, siteWidth: width, site: name },
    orientation: row % 2 === 0 ? Orientation.N : Orientation.FS,
  }));
}

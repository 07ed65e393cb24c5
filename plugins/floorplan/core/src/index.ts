import { definePlugin, z } from '@cellwright/kernel';
import { Orientation, PROCESS, rectArea, rowRect, siteWithoutRows } from '@cellwright/model';
import type { Row, Site } from '@cellwright/model';
import { outlineOf } from './outline.js';
import { coreSite, demandOf } from './sizing.js';
import type { Grid } from './sizing.js';
import { tracksOver } from './tracks.js';

const coordinate = z.number().min(-1e6).max(1e6);
const box = z
  .tuple([coordinate, coordinate, coordinate, coordinate])
  .refine(
    ([x0, y0, x1, y1]) => x1 > x0 && y1 > y0,
    'expected [x0, y0, x1, y1], from lower left to upper right',
  )
  .optional();

export default definePlugin({
  id: 'core',
  kind: 'floorplanner',
  summary: 'Makes the die, the rows and the routing tracks from a size or from a utilisation.',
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
      description:
        "From the core to the edge of the die, at least. By default the process's, or two row heights.",
      unit: 'microns',
    }),
    site: z
      .string()
      .optional()
      .meta({ description: "The site of the rows. By default the process's, or that of the lowest cells." }),
    die: box.meta({
      description: "The die, as [x0, y0, x1, y1]. By default the input's, or the core with its margin.",
      unit: 'microns',
    }),
    area: box.meta({
      description: 'The core, as [x0, y0, x1, y1]. It shrinks to whole sites and rows.',
      unit: 'microns',
    }),
  }),
  provides: ['rows'],
  changes: ['design'],
  metrics: {
    utilisation: { unit: 'share of core area', better: 'neither' },
    'die.area': { unit: 'square microns', better: 'lower' },
  },
  async run({ design, state, options, proceed, emit }) {
    await proceed();
    const process = PROCESS.of(state);
    const site = coreSite(design, options.site ?? process?.site);
    const demand = demandOf(design, site);
    const { die, corner, grid } = outlineOf(design, site, demand, options, process);
    const rows = rowsOf(grid, site, corner.x, corner.y);
    const stray = siteWithoutRows({ ...design, rows });
    if (stray) emit({ type: 'warning', message: stray, caveat: true });
    const tracks =
      design.tracks?.length && !options.die ? design.tracks : tracksOver(die, { ...design, rows }, process);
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

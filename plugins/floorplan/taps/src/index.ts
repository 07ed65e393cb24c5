import { CellwrightError, definePlugin, z } from '@cellwright/kernel';
import { freeSegments, MIRROR_X, MIRROR_Y, NetlistEditor, obstacleRects, PROCESS } from '@cellwright/model';
import type { Master, Segment } from '@cellwright/model';
import { masterNamed } from '@cellwright/process';

export default definePlugin({
  id: 'taps',
  kind: 'editor',
  summary: 'Puts well taps along the rows and end caps at their ends.',
  reference: 'As the tapcell command of OpenROAD.',
  options: z.object({
    tap: z.string().optional().meta({ description: "The tap cell. By default the process's." }),
    endCap: z
      .string()
      .optional()
      .meta({ description: 'The end cap. By default the process\'s; "" for none.' }),
    distance: z.number().positive().optional().meta({
      description: "The furthest that any part of a row may be from a tap in it. By default the process's.",
      unit: 'microns',
    }),
  }),
  requires: ['rows'],
  changes: ['netlist'],
  metrics: {
    taps: { unit: 'count', better: 'neither' },
    endCaps: { unit: 'count', better: 'neither' },
  },
  async run({ design, state, options, emit, proceed }) {
    await proceed();
    const process = PROCESS.of(state);
    const tap = masterNamed(design.library, options.tap ?? process?.cells?.tap, 'taps.tap');
    const endCap = masterNamed(design.library, options.endCap ?? process?.cells?.endCap, 'taps.endCap');
    const distance = (options.distance ?? process?.tapDistance ?? NaN) * design.units.scale;
    if (tap && !(distance >= tap.width)) {
      const message = `The taps "${tap.name}" need a distance that is no less than their width.`;
      throw new CellwrightError({
        code: 'bad-option',
        message,
        remedy: "Set taps.distance, or the process's tapDistance.",
      });
    }
    if (tap && design.cells.master.includes(design.library.masters.indexOf(tap))) {
      emit({
        type: 'warning',
        caveat: true,
        message: 'The input has its own taps. None were added, and their distances were not checked.',
      });
      return {};
    }

    const editor = new NetlistEditor(design, state.placement);
    const metrics = { taps: 0, endCaps: 0 };
    for (const segment of freeSegments({ ...design, regions: [] }, obstacleRects(design, state.placement))) {
      const { row, sites } = segment;
      const put = (stem: string, master: Master, site: number, mirror = 0): void => {
        const orientation = ((row.orientation ?? 0) & MIRROR_Y) | mirror;
        const at = { x: segment.x0 + site * row.siteWidth, y: row.y, orientation, fixed: true };
        editor.addInstance(editor.freshName(stem), master.name, at);
      };
      const tapSites = tap ? sitesOf(tap, segment) : 0;
      const capSites =
        endCap && 2 * sitesOf(endCap, segment) + tapSites <= sites ? sitesOf(endCap, segment) : 0;
      if (endCap && capSites > 0) {
        put('END_CAP_', endCap, 0);
        put('END_CAP_', endCap, sites - capSites, MIRROR_X);
        metrics.endCaps += 2;
      }
      if (!tap) continue;
      const reach = Math.floor(distance / row.siteWidth);
      let free = capSites;
      for (const centre of tapCentres(sites, reach, capSites > 0 && endCap === tap)) {
        const site = Math.min(
          Math.max(free, Math.floor(centre - (tapSites - 1) / 2)),
          sites - capSites - tapSites,
        );
        if (site < free) continue;
        put('TAP_', tap, site);
        free = site + tapSites;
        metrics.taps++;
      }
    }
    return metrics.taps + metrics.endCaps > 0 ? { ...editor.commit(), metrics } : { metrics };
  },
});

function sitesOf({ width }: Master, { row }: Segment): number {
  return Math.ceil(width / row.siteWidth);
}

/** The fewest places, evenly spread, that leave no site further than `reach` from one. All are in sites. */
function tapCentres(sites: number, reach: number, endsAreTaps: boolean): number[] {
  const stretches = Math.ceil(sites / (2 * Math.max(1, reach)));
  const length = endsAreTaps ? stretches - 1 : stretches;
  return Array.from({ length }, (_, index) => ((index + (endsAreTaps ? 1 : 0.5)) * sites) / stretches);
}

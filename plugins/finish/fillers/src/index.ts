import { definePlugin, z } from '@cellwright/kernel';
import {
  cellsWhere,
  freeSegments,
  keepOutRect,
  MIRROR_Y,
  NetlistEditor,
  PARASITICS,
  PROCESS,
  REMOVED_FILLERS,
  ROUTES,
} from '@cellwright/model';
import type { Master, Row, Segment } from '@cellwright/model';
import { masterNamed } from '@cellwright/process';

const cellNames = z.array(z.string().min(1)).optional();

export default definePlugin({
  id: 'fillers',
  kind: 'editor',
  summary:
    'Fills the gaps in the rows, so that wells and rails run on: with decaps where they fit, else with fillers.',
  reference: 'As the filler_placement command of OpenROAD.',
  options: z.object({
    fillers: cellNames.meta({ description: "By default the process's, or else the library's spacers." }),
    decaps: cellNames.meta({ description: "Decoupling capacitors. By default the process's; [] for none." }),
  }),
  requires: ['rows', 'legal-placement'],
  changes: ['netlist'],
  keeps: [ROUTES, PARASITICS],
  metrics: {
    fillers: { unit: 'count', better: 'neither' },
    decaps: { unit: 'count', better: 'neither' },
    gaps: { unit: 'count', better: 'lower', description: 'Gaps that no set of fillers fits.' },
  },
  async run({ design, state, options, proceed }) {
    await proceed();
    const { library, cells } = design;
    const stated = PROCESS.of(state)?.cells;
    const mastersOf = (names: readonly string[] | undefined, option: string): Master[] | undefined =>
      names?.flatMap((name) => masterNamed(library, name, option) ?? []);
    const decaps = mastersOf(options.decaps ?? stated?.decaps, 'fillers.decaps') ?? [];
    const removed = REMOVED_FILLERS.of(state) ?? [];
    const plain =
      mastersOf(options.fillers ?? stated?.fillers, 'fillers.fillers') ??
      library.masters.filter(({ kind, name }) => kind === 'filler' || removed.includes(name));

    const solid = cellsWhere(design, (cell) => cells.solid[cell] === 1);
    const taken = [
      ...design.blockages.filter(({ kind }) => kind === 'hard'),
      ...Array.from(solid, (cell) => keepOutRect(design, state.placement, cell)),
    ];
    const editor = new NetlistEditor(design, state.placement);
    const indexOf = new Map(library.masters.map((master, index) => [master, index]));
    const fits = new Map<string, Fits>();
    const metrics = { fillers: 0, decaps: 0 };
    const unfilled: Segment[] = [];
    for (const gap of freeSegments({ ...design, regions: [] }, taken)) {
      const { row } = gap;
      const key = `${row.siteWidth} ${row.height}`;
      const known = fits.get(key) ?? new Fits(row, decaps, plain);
      fits.set(key, known);
      const masters = known.filling(gap.sites);
      if (!masters) unfilled.push(gap);
      let x = gap.x0;
      for (const master of masters ?? []) {
        const isDecap = decaps.includes(master);
        const at = { x, y: row.y, orientation: (row.orientation ?? 0) & MIRROR_Y, fixed: true };
        editor.addInstance(editor.freshName(isDecap ? 'DECAP_' : 'FILLER_'), indexOf.get(master) ?? -1, at);
        metrics[isDecap ? 'decaps' : 'fillers']++;
        x += master.width;
      }
    }
    // Padding kept room for wires, and is what the fillers now stand in.
    for (const cell of solid) if (cells.padding[cell] > 0) editor.updateCell(cell, { padding: 0 });

    const result = { ...editor.commit(), metrics: { ...metrics, gaps: unfilled.length } };
    if (unfilled.length === 0) return result;
    const [{ x0, y0, sites }] = unfilled;
    const { scale } = design.units;
    const failure = {
      code: 'unfilled-gap',
      message: `No fillers fit ${unfilled.length} of the gaps, such as the one of ${sites} sites at (${x0 / scale}, ${y0 / scale}).`,
      remedy:
        'Name narrower cells in fillers.fillers, or set lefdef.forbidOneSiteGaps and run close-gaps first.',
    };
    return { ...result, failure };
  },
});

/** Makes change: for each length in sites, the cells that fill it with the least plain filler, then the fewest. */
class Fits {
  private readonly choices: { master: Master; sites: number; cost: number }[];
  private readonly best: ({ last?: Master; rest: number; cost: number } | undefined)[] = [
    { rest: 0, cost: 0 },
  ];

  constructor({ siteWidth, height }: Row, decaps: readonly Master[], fillers: readonly Master[]) {
    this.choices = [...decaps, ...fillers]
      .filter((master) => master.height === height && master.width > 0 && master.width % siteWidth === 0)
      .map((master) => {
        const sites = master.width / siteWidth;
        return { master, sites, cost: decaps.includes(master) ? 1 : 1 + 2 * sites };
      });
  }

  filling(length: number): Master[] | undefined {
    const { best } = this;
    for (let next = best.length; next <= length; next++) {
      best.push(undefined);
      for (const { master, sites, cost } of this.choices) {
        const total = (best[next - sites]?.cost ?? Infinity) + cost;
        if (total < (best[next]?.cost ?? Infinity))
          best[next] = { last: master, rest: next - sites, cost: total };
      }
    }
    const masters: Master[] = [];
    for (let step = best[length]; step?.last; step = best[step.rest]) masters.push(step.last);
    return best[length] && masters;
  }
}

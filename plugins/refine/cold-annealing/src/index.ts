import { OBJECTIVE_OPTION, shortensTrees, splitNets, treeLength } from '@cellwright/graph';
import { definePlugin, z } from '@cellwright/kernel';
import { CELL_ROOM, moveTallCells, RowLayout, weightedHpwl } from '@cellwright/model';
import { Annealer } from './annealer.js';
import { coolingSchedule } from './schedule.js';

/** A design with fewer cells gets as many moves in all as one of this size, up to a limit, as they cost so little. */
const SMALL_DESIGN = 4000;
const MAX_BOOST = 8;
/** The table of sites takes four bytes for each. */
const MAX_SITES = 2 ** 28;

export default definePlugin({
  id: 'cold-annealing',
  kind: 'detailed-placer',
  summary:
    'Simulated annealing from a low temperature, with legal moves of several cells, tile by tile in parallel.',
  reference: 'Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing", 1983',
  options: z.object({
    objective: OBJECTIVE_OPTION,
    moves: z.int().min(1).default(300).meta({
      description: 'How many moves to try. Run time is in proportion; designs under 4,000 cells get more.',
      unit: 'moves per cell',
    }),
    mirror: z
      .boolean()
      .default(false)
      .meta({ description: 'Also mirror cells, where their symmetry allows.' }),
  }),
  async run({ design, state, options, random, threads, emit, proceed }) {
    const start = await moveTallCells(design, state.placement, proceed);
    const unannealed = start === state.placement ? {} : { placement: start };
    const layout = new RowLayout(design, start);
    if (layout.cells.length === 0 || design.nets.count === 0) return unannealed;
    if (layout.index.sites.reduce((sum, sites) => sum + sites, 0) > MAX_SITES) {
      emit({ type: 'warning', message: `Annealing is skipped: the rows have more than ${MAX_SITES} sites.` });
      return unannealed;
    }

    const boost = Math.min(MAX_BOOST, Math.max(1, SMALL_DESIGN / layout.cells.length));
    const rounds = coolingSchedule(options.moves * boost);
    const trees = shortensTrees(design, options.objective);
    const room = CELL_ROOM.of(state);
    const annealer = new Annealer(layout, { threads, mirror: options.mirror, room });
    const snapshot = annealer.chip.toPlacement.bind(annealer.chip);
    try {
      for (let round = 0; round < rounds.length && (await proceed()); round++) {
        if (trees) annealer.measure(splitNets(design, snapshot()));
        else if (round === 0) annealer.measure(design);
        annealer.round(rounds[round], random);
        emit({ type: 'progress', fraction: (round + 1) / rounds.length, snapshot });
      }
    } finally {
      await annealer.close();
    }

    // Annealing goes uphill, and may be stopped there, or may fail to get below a placement that was very good.
    const placement = await moveTallCells(design, snapshot(), proceed);
    const lengthOf = trees ? treeLength : weightedHpwl;
    return lengthOf(design, placement) < lengthOf(design, start) ? { placement } : unannealed;
  },
});

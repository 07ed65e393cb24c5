import { UNSUPPORTED_BY_BINS } from '@cellwright/bins';
import { definePlugin } from '@cellwright/kernel';
import { hpwl } from '@cellwright/model';
import { options } from './options.js';
import { Placer } from './placer.js';
import { atBinCentres, toRows } from './to-rows.js';

export default definePlugin({
  id: 'rbls',
  kind: 'global-placer',
  summary:
    "Mongrel's local search: sends a sub-circuit to its relaxed optimum, then ripples and partitions the bins.",
  reference: 'Hur and Oh, "Hybrid Techniques for Standard Cell Placement", 2003',
  options,
  unsupported: UNSUPPORTED_BY_BINS,
  metrics: {
    moves: { unit: 'moves', better: 'neither', description: 'Sub-circuits that were relaxed.' },
    accepted: { unit: 'moves', better: 'neither', description: 'Those that shortened the wires.' },
    binnedHpwl: {
      unit: 'length',
      better: 'lower',
      description: 'The HPWL with each cell on the middle of its bin.',
    },
  },
  async run(context) {
    const { design, proceed } = context;
    const placer = new Placer(context);
    const { grids, inStart, given, work, tally } = placer;

    // The first grids decide the overall shape, and coarse ones cost little.
    let cells = await placer.descend(0, inStart);
    for (let start = 2; grids.length > 1 && start <= work.starts && (await proceed()); start++) {
      const other = await placer.descend(0, inStart);
      if (other.length < cells.length) cells = other;
    }
    if (inStart < grids.length) cells = await placer.descend(inStart, grids.length, cells);
    cells = await placer.settleRows(cells);

    const binnedHpwl = hpwl(design, atBinCentres(design, given, cells));
    return { placement: toRows(design, given, cells), metrics: { ...tally, binnedHpwl } };
  },
});

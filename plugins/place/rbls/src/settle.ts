import { restoreBounds, Rippler } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import type { StageContext } from '@cellwright/kernel';
import type { Options } from './options.js';
import { RunningTotals } from './running-totals.js';
import { extrasFor } from './schedule.js';
import type { Search } from './search.js';

const STEPS = 30;
/** The steps by which moves stop going uphill, and by which rows are back within their bounds. */
const LAST_UPHILL = 28;
const LAST_SPARE = 22;
/** Rows that are just full could only trade cells of one width. So at first each may hold this many mean cells more. */
const SPARE_CELLS = 1.5;
const MOBILE = 3;
/** Moves between two looks at the time limit. */
const BATCH = 500;

/** The last rounds: small moves, while the rows' running totals are brought to their due. Returns how many there were. */
export async function settle(
  cells: BinnedCells,
  search: Search,
  { options, random, proceed }: Pick<StageContext<Options>, 'options' | 'random' | 'proceed'>,
  onStep: () => void,
): Promise<{ moves: number; accepted: number }> {
  const { grid } = cells;
  const totals = new RunningTotals(cells, options.density);
  const count = grid.cells.length;
  const movesInStep = (extrasFor(count, options).settling * count) / MOBILE / STEPS;
  const done = { moves: 0, accepted: 0 };
  for (let step = 0; step < STEPS && movesInStep > 0 && (await proceed()); step++) {
    const spare = SPARE_CELLS * grid.meanWidth * Math.max(0, 1 - step / LAST_SPARE);
    const uphill =
      options.uphill * Math.sqrt(grid.binWidth * grid.binHeight) * Math.max(0, 1 - step / LAST_UPHILL);
    totals.correct(spare);
    await restoreBounds(cells, new Rippler(cells), proceed);
    search.partition();
    for (let move = 1; move <= movesInStep && (move % BATCH > 0 || (await proceed())); move++) {
      done.accepted += Number(search.move(MOBILE, -uphill * Math.log(1 - random.next())));
      done.moves++;
    }
    onStep();
  }
  return done;
}

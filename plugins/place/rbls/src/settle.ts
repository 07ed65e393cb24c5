import { restoreBounds, Rippler } from '@cellwright/bins';
import type { BinnedCells } from '@cellwright/bins';
import type { StageContext } from '@cellwright/kernel';
import type { Options } from './options.js';
import { RunningTotals } from './running-totals.js';
import type { Settling } from './schedule.js';
import type { Search } from './search.js';

/** The shares of the steps by which moves stop going uphill, and by which rows are back within their bounds. */
const LAST_UPHILL = 0.93;
const LAST_SPARE = 0.73;
/** Rows that are just full could only trade cells of one width. So at first each may hold this many mean cells more. */
const SPARE_CELLS = 1.5;
/** Moves between two looks at the time limit. */
const BATCH = 100;

/** Small moves that go ever less uphill, while the rows' running totals are brought to their due. */
export async function settle(
  cells: BinnedCells,
  search: Search,
  { steps, moves, mobile, uphill }: Settling,
  { options, random, proceed }: Pick<StageContext<Options>, 'options' | 'random' | 'proceed'>,
  onStep: () => void,
): Promise<void> {
  const { grid } = cells;
  const totals = new RunningTotals(cells, options.density);
  const side = Math.sqrt(grid.binWidth * grid.binHeight);
  for (let step = 0; step < steps && moves > 0 && (await proceed()); step++) {
    const spare = SPARE_CELLS * grid.meanWidth * Math.max(0, 1 - step / steps / LAST_SPARE);
    const tolerance = uphill * side * Math.max(0, 1 - step / steps / LAST_UPHILL);
    totals.correct(spare);
    await restoreBounds(cells, new Rippler(cells), proceed);
    search.partition();
    for (let move = 1; move <= moves / steps && (move % BATCH > 0 || (await proceed())); move++)
      search.move(mobile, -tolerance * Math.log(1 - random.next()));
    onStep();
  }
}

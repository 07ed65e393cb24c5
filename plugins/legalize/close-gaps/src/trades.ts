import { clamp, coreRect, firstIndex, rowHeight } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { accepts, middleOf, shortfall } from './lanes.js';
import type { Lane } from './lanes.js';

/** How many cells on each side of the nearest one are tried as partners. */
const PARTNERS = 2;

/** `give` goes to the other lane, and `take`, if there is one, comes back. */
interface Trade {
  readonly other: Lane;
  readonly give: number;
  readonly take?: number;
  readonly distance: number;
}

/**
 * A lane with exactly one free site has a gap wherever its cells go, so it trades a cell for one of another
 * width, or gives one away. Returns whether every lane then has a spacing.
 */
export async function tradeUntilFeasible(
  design: Design,
  placement: Placement,
  lanes: readonly Lane[],
  proceed: () => Promise<boolean>,
): Promise<boolean> {
  const core = coreRect(design);
  const span = core.x1 - core.x0 + core.y1 - core.y0;
  const middle = (cell: number): number => middleOf(design, placement, cell);
  const changed = (lane: Lane, leaving?: number, coming?: number): Lane => {
    const cells = lane.cells.filter((cell) => cell !== leaving);
    if (coming !== undefined)
      cells.splice(
        firstIndex(cells.length, (at) => middle(cells[at]) > middle(coming)),
        0,
        coming,
      );
    return { ...lane, cells };
  };
  const tryTrade = (lane: Lane, { other, give, take }: Trade): boolean => {
    const [own, theirs] = [changed(lane, give, take), changed(other, take, give)];
    const helps = shortfall(design, own) < shortfall(design, lane) && shortfall(design, theirs) === 0;
    if (helps) [lane.cells, other.cells] = [own.cells, theirs.cells];
    return helps;
  };

  for (const lane of lanes) {
    for (let reach = 2 * rowHeight(design); shortfall(design, lane) > 0;) {
      await proceed();
      const trades = tradesWithin(design, placement, lanes, lane, reach).sort(
        (a, b) => a.distance - b.distance,
      );
      if (trades.some((trade) => tryTrade(lane, trade))) continue;
      if (reach > span) return false;
      reach *= 2;
    }
  }
  return true;
}

function tradesWithin(
  design: Design,
  placement: Placement,
  lanes: readonly Lane[],
  lane: Lane,
  reach: number,
): Trade[] {
  const { segment } = lane;
  const middle = (cell: number): number => middleOf(design, placement, cell);
  const trades: Trade[] = [];
  let index = firstIndex(lanes.length, (at) => lanes[at].segment.y0 >= segment.y0 - reach);
  for (; index < lanes.length && lanes[index].segment.y0 <= segment.y0 + reach; index++) {
    const other = lanes[index];
    const { x0, x1, y0 } = other.segment;
    if (other === lane || x0 > segment.x1 + reach || x1 < segment.x0 - reach) continue;
    const travel = (cell: number, left: number, right: number): number =>
      Math.abs(clamp(middle(cell), left, right) - middle(cell)) + Math.abs(y0 - segment.y0);
    for (const give of lane.cells) {
      const distance = travel(give, x0, x1);
      if (distance > reach || !accepts(design, other.segment, give)) continue;
      trades.push({ other, give, distance });
      const nearest = firstIndex(other.cells.length, (at) => middle(other.cells[at]) > middle(give));
      for (const take of other.cells.slice(Math.max(0, nearest - PARTNERS), nearest + PARTNERS)) {
        const apart = Math.abs(middle(take) - middle(give));
        if (accepts(design, segment, take))
          trades.push({
            other,
            give,
            take,
            distance: distance + travel(take, segment.x0, segment.x1) + apart,
          });
      }
    }
  }
  return trades;
}

import { Cell, SITE, Strip, WALL } from './records';
import { propose } from './trial';

// The more cells a move takes along, the more it costs to measure and the less likely it is to pass.
const MAX_EXCHANGED = 6;
const MAX_PUSHED = 6;
const MAX_PASSED = 3;

// Each move is proposed legal, or not at all. `way` is SITE for rightwards and -SITE for leftwards; a cell's
// near end is the site of it that a walk that way meets first.

function nearEnd(cell: Cell, way: isize): usize {
  return way > 0 ? cell.site : cell.site + cell.span - SITE;
}

/** The site at which the cell starts when its near end is at `end`. */
function startFor(cell: Cell, end: usize, way: isize): usize {
  return way > 0 ? end : end + SITE - cell.span;
}

function along(span: usize, way: isize): usize {
  return way > 0 ? span : -span;
}

/**
 * Exchanges two stretches of equal length: one that begins with `cell`, and one that begins at `target` in
 * another strip.
 * Both grow until they end between cells, so cells of unequal width trade places even in full rows.
 */
export function exchange(cell: Cell, strip: Strip, target: usize, way: isize): bool {
  const home = changetype<Strip>(cell.strip);
  const other = load<usize>(target);
  const here = nearEnd(cell, way);
  const there = other ? nearEnd(changetype<Cell>(other), way) : target;
  let taken = cell.span;
  let given: usize = 0;
  propose(cell, strip, startFor(cell, there, way));
  for (let cells = 1; taken !== given;) {
    const short = taken < given;
    const reach = along(min(taken, given), way);
    const owner = load<usize>((short ? here : there) + reach);
    let span = SITE;
    if (owner) {
      if (owner === WALL || cells++ === MAX_EXCHANGED) return false;
      const next = changetype<Cell>(owner);
      propose(next, short ? strip : home, startFor(next, (short ? there : here) + reach, way));
      span = next.span;
    }
    taken += short ? span : 0;
    given += short ? 0 : span;
  }
  return true;
}

/**
 * Puts `cell` at `target` in another strip, and the cell that was there, if any, in its place. The wider
 * of the two makes room by pushing its new neighbours along into free sites.
 */
export function swapAndPush(cell: Cell, strip: Strip, target: usize, way: isize): bool {
  const owner = load<usize>(target);
  if (!owner) return squeeze(cell, strip, target, 0, way);
  const other = changetype<Cell>(owner);
  const wide = cell.span > other.span ? cell : other;
  const narrow = cell.span > other.span ? other : cell;
  propose(narrow, changetype<Strip>(wide.strip), startFor(narrow, nearEnd(wide, way), way));
  return squeeze(wide, changetype<Strip>(narrow.strip), nearEnd(narrow, way), narrow.span, way);
}

/** Puts the near end of `cell` at `end`, where `room` is known to be free, and pushes what else is in its way. */
function squeeze(cell: Cell, strip: Strip, end: usize, room: usize, way: isize): bool {
  propose(cell, strip, startFor(cell, end, way));
  let needed = cell.span;
  for (let seen = room, pushed = 0; seen < needed;) {
    const owner = load<usize>(end + along(seen, way));
    if (!owner) {
      seen += SITE;
      continue;
    }
    if (owner === WALL || pushed++ === MAX_PUSHED) return false;
    const next = changetype<Cell>(owner);
    propose(next, strip, startFor(next, end + along(needed, way), way));
    seen += next.span;
    needed += next.span;
  }
  return true;
}

/** Moves `cell` along its strip by at least `distance`. The cells that it passes close up behind it. */
export function hop(cell: Cell, distance: usize, way: isize): bool {
  const strip = changetype<Strip>(cell.strip);
  const beyond = nearEnd(cell, way) + along(cell.span, way);
  let moved: usize = 0;
  for (let passed = 0; moved < distance && passed < MAX_PASSED;) {
    const owner = load<usize>(beyond + along(moved, way));
    if (owner === WALL) break;
    if (owner) {
      const next = changetype<Cell>(owner);
      propose(next, strip, next.site - along(cell.span, way));
      moved += next.span;
      passed++;
    } else moved += SITE;
  }
  propose(cell, strip, cell.site + along(moved, way));
  return moved > 0;
}

/** Slides `cell` by `distance`, pushing the cells ahead of it. */
export function slide(cell: Cell, distance: usize, way: isize): bool {
  const end = nearEnd(cell, way) + along(distance, way);
  return (
    distance <= cell.span && squeeze(cell, changetype<Strip>(cell.strip), end, cell.span - distance, way)
  );
}

import { layBins } from './density';
import { exchange, hop, slide, swapAndPush } from './moves';
import {
  at,
  Card,
  CARDS,
  Cell,
  centreX,
  Chip,
  HOP,
  MIRROR,
  Piece,
  SITE,
  SLIDE,
  Strip,
  word,
} from './records';
import { loadTile, storeTile, Tile } from './tile';
import {
  abandon,
  attempt,
  bookProposal,
  estimate,
  mirrorLast,
  promising,
  propose,
  useJournal,
} from './trial';

/** Scrambles a counter into 64 random bits (SplitMix64). */
function scrambled(counter: u64): u64 {
  let bits = counter * 0x9e3779b97f4a7c15;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
  return bits ^ (bits >> 31);
}

/** The strip of the cell's family that lies under x at a level, or 0. */
function stripAt(tile: Tile, level: i32, x: f32, family: i32): usize {
  if (<u32>level >= <u32>tile.levels) return 0;
  const end = <usize>word(tile.levelStart, level + 1);
  for (let address = <usize>word(tile.levelStart, level); address < end; address += offsetof<Strip>()) {
    const strip = changetype<Strip>(address);
    if (x < strip.right)
      return x >= strip.x && strip.family === family && strip.end > strip.first ? address : 0;
  }
  return 0;
}

/** What the square of the length too much in a bin costs, in lengths of wire. */
const OVERFILL_PRICE: f32 = 6;
/** The most wire that a move may add, beyond its allowance, to relieve an overfull bin. */
const RELIEF: f32 = 4;

/** Proposes the card's move for `cell`. Returns false if it does not fit. `way` is the side that it pushes to. */
function proposeMove(tile: Tile, cell: Cell, card: Card, way: isize): bool {
  const home = changetype<Strip>(cell.strip);
  if (card.kind === HOP || card.kind === SLIDE) {
    const distance = SITE * <usize>(1 + <i32>(abs(card.dx) / home.siteWidth));
    const along = card.dx > 0 ? <isize>SITE : -(<isize>SITE);
    return card.kind === HOP ? hop(cell, distance, along) : slide(cell, distance, along);
  }
  if (card.kind === MIRROR) {
    propose(cell, home, cell.site);
    mirrorLast();
    return cell.mayMirror !== 0;
  }

  const x = centreX(cell, home, cell.site) + card.dx;
  const address = stripAt(tile, home.level + card.rows, x, home.family);
  if (!address) return false;
  const strip = changetype<Strip>(address);
  const target = min(strip.end - SITE, strip.first + SITE * <usize>(<i32>((x - strip.x) / strip.siteWidth)));
  if (swapAndPush(cell, strip, target, way)) return true;
  abandon();
  return exchange(cell, strip, target, way);
}

/** Makes the proposed move if it costs less than `allowance`. Few do, and the estimate spares the rest a full trial. */
function judge(allowance: f32, binned: bool): void {
  const growth = estimate();
  if (growth >= allowance + (binned ? RELIEF : <f32>0)) return;
  const limit = binned ? allowance - OVERFILL_PRICE * bookProposal(1) : allowance;
  if (!(growth < limit && attempt(limit)) && binned) bookProposal(-1);
}

/**
 * One round of annealing in one tile: `sweeps` times over its cells, with four cards of the deck weighed for each.
 * Unless `binRows` is 0, a move also pays for overfilling bins of so many rows, `binSide` long.
 */
export function annealTile(
  index: i32,
  thread: i32,
  chip: usize,
  scratch: usize,
  tileStart: usize,
  pieces: usize,
  deck: usize,
  seed: u32,
  sweeps: f32,
  binRows: i32,
  binSide: f32,
): void {
  const tile = changetype<Tile>(<usize>word(scratch, thread));
  const first = word(tileStart, index);
  loadTile(
    tile,
    changetype<Chip>(chip),
    pieces + offsetof<Piece>() * <usize>first,
    word(tileStart, index + 1) - first,
  );
  useJournal(tile.journal);
  if (binRows > 0) layBins(tile, binRows, binSide);
  let counter = scrambled(((<u64>seed) << 32) | (<u64>index));
  let turn = <i32>(<u32>counter % <u32>max(1, tile.cellCount));
  for (let visits = <i32>ceil(sweeps * <f32>tile.cellCount); visits > 0; visits--) {
    const cell = at<Cell>(tile.cells, turn);
    turn = turn + 1 < tile.cellCount ? turn + 1 : 0;
    const bits = <i32>scrambled(counter++);
    const hand = bits & (CARDS - 4);
    for (let left = promising(cell, changetype<usize>(at<Card>(deck, hand))); left; left &= left - 1) {
      const card = at<Card>(deck, hand + ctz(left));
      if (proposeMove(tile, cell, card, bits < 0 ? <isize>SITE : -(<isize>SITE))) {
        if (card.alsoMirror) mirrorLast();
        judge(card.allowance, binRows > 0);
      }
      abandon();
    }
  }
  storeTile(tile, changetype<Chip>(chip));
}

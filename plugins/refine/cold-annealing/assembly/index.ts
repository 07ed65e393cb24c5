import { layBins } from './density';
import { exchange, hop, slide, swapAndPush } from './moves';
import { at, Cell, centreX, Chip, Piece, SITE, Strip, word, WORD } from './records';
import { loadTile, storeTile, Tile } from './tile';
import { abandon, attempt, bookProposal, mirrorLast, propose, useJournal } from './trial';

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

// Of 64 moves, those below each bound are of its kind, and the rest go to another row.
const HOPS = 10;
const SLIDES = 13;
const MIRRORS = 16;
/** Of 16 moves, this many also mirror a cell. */
const ALSO_MIRROR = 4;

/** What the square of the length too much in a bin costs, in lengths of wire. */
const OVERFILL_PRICE: f32 = 6;

/** Proposes one move of `cell`, drawn from `bits`. Returns false if it does not fit. */
function proposeMove(tile: Tile, cell: Cell, bits: u32, reachX: f32, reachY: i32): bool {
  const home = changetype<Strip>(cell.strip);
  const kind = <i32>(bits & 63);
  const way = bits & 64 ? <isize>SITE : -(<isize>SITE);
  // The difference of two uniform numbers, so that near places are tried more often than far ones.
  const dx = <f32>(<i32>((bits >> 7) & 127) - <i32>((bits >> 14) & 127)) * (reachX / 127);
  if (kind < SLIDES) {
    const sites = <usize>(<i32>(abs(dx) / home.siteWidth));
    return kind < HOPS ? hop(cell, SITE * (1 + 2 * sites), way) : slide(cell, SITE * (1 + sites / 4), way);
  }
  if (kind < MIRRORS && cell.mayMirror) {
    propose(cell, home, cell.site);
    mirrorLast();
    return true;
  }

  const rows = <i32>((((bits >> 21) & 31) * ((bits >> 26) & 31) * <u32>reachY) >> 10) + 1;
  const x = centreX(cell, home, cell.site) + dx;
  const address = stripAt(tile, home.level + (bits >> 31 ? rows : -rows), x, home.family);
  if (!address) return false;
  const strip = changetype<Strip>(address);
  const target = min(strip.end - SITE, strip.first + SITE * <usize>(<i32>((x - strip.x) / strip.siteWidth)));
  if (swapAndPush(cell, strip, target, way)) return true;
  abandon();
  return exchange(cell, strip, target, way);
}

/**
 * One round of annealing in one tile: `sweeps` times over its cells, with a move tried for each.
 * `allowances` is 1024 quantiles of -ln(u), so that a move that costs d passes with probability exp(-d / T).
 * Unless `binRows` is 0, a move also pays for overfilling bins of so many rows, `binSide` long.
 */
export function annealTile(
  index: i32,
  thread: i32,
  chip: usize,
  scratch: usize,
  tileStart: usize,
  pieces: usize,
  allowances: usize,
  seed: u32,
  sweeps: i32,
  temperature: f32,
  reachX: f32,
  reachY: i32,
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
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let turn = 0; turn < tile.cellCount; turn++) {
      const bits = scrambled(counter++);
      if (proposeMove(tile, at<Cell>(tile.cells, turn), <u32>bits, reachX, reachY)) {
        if (<i32>((bits >> 32) & 15) < ALSO_MIRROR) mirrorLast();
        const allowance = temperature * load<f32>(allowances + WORD * <usize>(bits >> 54));
        const crowding: f32 = binRows > 0 ? OVERFILL_PRICE * bookProposal(1) : 0;
        if (!attempt(allowance - crowding) && binRows > 0) bookProposal(-1);
      }
      abandon();
    }
  }
  storeTile(tile, changetype<Chip>(chip));
}

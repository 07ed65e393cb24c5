import {
  at,
  BLOCK,
  Cell,
  centreX,
  Chip,
  ChipPin,
  fillSites,
  NET_END,
  NET_HEADER,
  Piece,
  Pin,
  place,
  PLACE,
  remeasure,
  Seat,
  Segment,
  SITE,
  Strip,
  WALL,
  word,
  WORD,
} from './records';

/** Nets with more pins than this span most of the chip wherever one cell goes, and are left out. */
const MAX_DEGREE = 1000;

/**
 * A few hundred cells cut out of the chip with all that their moves depend on. Everything outside stands
 * still, so tiles are independent of each other, and one fits in a core's own cache.
 */
@unmanaged
export class Tile {
  /** Scratch space of one thread, from src/tiles.ts. The first two are by cell and by net of the chip. */
  localCell: usize = 0;
  netSeen: usize = 0;
  strips: usize = 0;
  levelStart: usize = 0;
  owners: usize = 0;
  cells: usize = 0;
  pins: usize = 0;
  nets: usize = 0;
  journal: usize = 0;
  bins: usize = 0;

  stripCount: i32 = 0;
  levels: i32 = 0;
  cellCount: i32 = 0;
  stamp: i32 = 0;
}

/** `pieces` is a `Piece` for each strip, from the bottom up. */
export function loadTile(tile: Tile, chip: Chip, pieces: usize, count: i32): void {
  tile.stripCount = count;
  tile.cellCount = 0;
  tile.levels = 0;
  tile.stamp++;
  let site = tile.owners;
  for (let index = 0; index < count; index++) {
    const strip = at<Strip>(tile.strips, index);
    loadStrip(tile, chip, strip, at<Piece>(pieces, index), site + SITE);
    for (; tile.levels <= strip.level; tile.levels++) {
      store<usize>(tile.levelStart + WORD * <usize>tile.levels, changetype<usize>(strip));
    }
    site = strip.end;
  }
  store<usize>(tile.levelStart + WORD * <usize>tile.levels, changetype<usize>(at<Strip>(tile.strips, count)));
  loadNets(tile, chip);
}

function loadStrip(tile: Tile, chip: Chip, strip: Strip, piece: Piece, first: usize): void {
  const segment = at<Segment>(chip.segments, piece.segment);
  let from = segment.firstSite + piece.first;
  let to = segment.firstSite + piece.end;
  // A cell that lies across the tile's edge belongs to neither side in this round.
  const left = word(chip.owner, from);
  const right = word(chip.owner, to - 1);
  if (left >= 0 && at<Seat>(chip.seats, left).site < from) from = min(to, endOf(at<Seat>(chip.seats, left)));
  if (right >= 0 && endOf(at<Seat>(chip.seats, right)) > to) to = max(from, at<Seat>(chip.seats, right).site);

  strip.first = first;
  strip.end = first + SITE * <usize>(to - from);
  strip.x = segment.x + <f32>(from - segment.firstSite) * segment.siteWidth;
  strip.right = strip.x + <f32>(to - from) * segment.siteWidth;
  strip.y = segment.y;
  strip.siteWidth = segment.siteWidth;
  strip.signY = segment.signY;
  strip.family = segment.family;
  strip.level = piece.level;
  strip.chipSite = from;
  store<usize>(first - SITE, WALL);
  store<usize>(strip.end, WALL);
  fillSites(first, strip.end - first, 0);
  for (let site = from; site < to;) {
    const index = word(chip.owner, site);
    if (index >= 0) loadCell(tile, chip, strip, index);
    site = index >= 0 ? endOf(at<Seat>(chip.seats, index)) : site + 1;
  }
}

function endOf(seat: Seat): i32 {
  return seat.site + seat.width;
}

function loadCell(tile: Tile, chip: Chip, strip: Strip, index: i32): void {
  const seat = at<Seat>(chip.seats, index);
  const cell = at<Cell>(tile.cells, tile.cellCount++);
  cell.site = strip.first + SITE * <usize>(seat.site - strip.chipSite);
  cell.span = SITE * <usize>seat.width;
  cell.strip = changetype<usize>(strip);
  cell.halfWidth = seat.halfWidth;
  cell.halfHeight = seat.halfHeight;
  cell.signX = seat.signX;
  cell.signY = seat.signY;
  cell.mayMirror = seat.mayMirror;
  cell.index = index;
  cell.load = seat.load;
  fillSites(cell.site, cell.span, changetype<usize>(cell));
  store<usize>(tile.localCell + WORD * <usize>index, changetype<usize>(cell));
}

function loadNets(tile: Tile, chip: Chip): void {
  let pin = tile.pins;
  for (let index = 0; index < tile.cellCount; index++) {
    const cell = at<Cell>(tile.cells, index);
    cell.firstPin = cell.endPin = pin;
    pin +=
      offsetof<Pin>() *
      <usize>(word(chip.cellPinStart, cell.index + 1) - word(chip.cellPinStart, cell.index));
  }
  let free = tile.nets;
  for (let index = 0; index < tile.cellCount; index++) {
    const cell = at<Cell>(tile.cells, index).index;
    for (let slot = word(chip.cellPinStart, cell); slot < word(chip.cellPinStart, cell + 1); slot++) {
      const net = word(chip.cellPinNet, slot);
      if (word(tile.netSeen, net) === tile.stamp) continue;
      store<i32>(tile.netSeen + WORD * <usize>net, tile.stamp);
      free = loadNet(tile, chip, net, free);
    }
  }
}

/** Writes the net at `address`, and returns the address after it. */
function loadNet(tile: Tile, chip: Chip, index: i32, address: usize): usize {
  const degree = word(chip.netPinStart, index + 1) - word(chip.netPinStart, index);
  if (degree < 2 || degree > MAX_DEGREE) return address;
  const weight = load<f32>(chip.netWeight + WORD * <usize>index);
  let outside = f32x4.splat(-Infinity);
  let slot = address + NET_HEADER + PLACE;
  for (
    let record = chip.pins + offsetof<ChipPin>() * <usize>word(chip.netPinStart, index), left = degree;
    left > 0;
    left--, record += offsetof<ChipPin>()
  ) {
    const seat = changetype<usize>(at<Seat>(chip.seats, changetype<ChipPin>(record).cell));
    const offset = f32x4.mul(
      v128.load64_splat(record, offsetof<ChipPin>('dx')),
      v128.load64_splat(seat, offsetof<Seat>('signX')),
    );
    const where = place(f32x4.add(v128.load64_splat(seat), offset));
    const local = <usize>word(tile.localCell, changetype<ChipPin>(record).cell);
    if (!local) {
      // The place of an unplaced port is NaN, which this maximum passes over.
      outside = f32x4.pmax(outside, where);
      continue;
    }
    const cell = changetype<Cell>(local);
    const own = place(v128.load64_splat(record, offsetof<ChipPin>('dx')));
    const last = cell.endPin - offsetof<Pin>();
    if (cell.endPin > cell.firstPin && changetype<Pin>(last).net === address) {
      const shared = changetype<Pin>(last).slot;
      v128.store(last, f32x4.pmax(v128.load(last), own));
      v128.store(shared, f32x4.pmax(v128.load(shared), where));
      continue;
    }
    const pin = changetype<Pin>(cell.endPin);
    v128.store(cell.endPin, own);
    cell.endPin += offsetof<Pin>();
    pin.net = address;
    pin.slot = slot;
    pin.weight = weight;
    v128.store(slot, where);
    slot += PLACE;
  }
  v128.store(address + NET_HEADER, outside);
  for (; (slot - address - NET_HEADER) % BLOCK; slot += PLACE) v128.store(slot, f32x4.splat(-Infinity));
  store<usize>(address, slot, NET_END);
  remeasure(address);
  return slot;
}

/** Puts the tile's cells back into the chip. */
export function storeTile(tile: Tile, chip: Chip): void {
  for (let index = 0; index < tile.stripCount; index++) {
    const strip = at<Strip>(tile.strips, index);
    fillSites(chip.owner + SITE * <usize>strip.chipSite, strip.end - strip.first, <usize>-1);
  }
  for (let index = 0; index < tile.cellCount; index++) {
    const cell = at<Cell>(tile.cells, index);
    const strip = changetype<Strip>(cell.strip);
    const seat = at<Seat>(chip.nextSeats, cell.index);
    seat.x = centreX(cell, strip, cell.site);
    seat.y = strip.y + cell.halfHeight;
    seat.signX = cell.signX;
    seat.signY = cell.signY;
    seat.site = strip.chipSite + <i32>((cell.site - strip.first) / SITE);
    fillSites(chip.owner + SITE * <usize>seat.site, cell.span, <usize>cell.index);
    store<usize>(tile.localCell + WORD * <usize>cell.index, 0);
  }
}

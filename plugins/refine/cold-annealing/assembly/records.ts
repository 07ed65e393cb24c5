// Places and boxes are vectors of (x, y, -x, -y). The lane-wise maximum of some places is then the box round
// them, and the sum of a box's lanes is its half-perimeter.

/** The whole design, as src/chip.ts lays it out. Every field is the address of an array. */
@unmanaged
export class Chip {
  /** A `Seat` for each cell, as it was when the round began, and as the round leaves it. */
  seats: usize = 0;
  nextSeats: usize = 0;
  /** For each site of each segment: the cell on it, or -1. */
  owner: usize = 0;
  segments: usize = 0;
  cellPinStart: usize = 0;
  cellPinNet: usize = 0;
  netPinStart: usize = 0;
  netWeight: usize = 0;
  /** A `ChipPin` for each pin. */
  pins: usize = 0;
}

@unmanaged
export class Seat {
  /** The cell's centre, and 1 or -1 for how it is mirrored. */
  x: f32 = 0;
  y: f32 = 0;
  signX: f32 = 0;
  signY: f32 = 0;
  /** Index into `Chip.owner`, and the number of sites. */
  site: i32 = 0;
  width: i32 = 0;
  /** From the left edge of its first site to its centre, and from the bottom of its row. */
  halfWidth: f32 = 0;
  halfHeight: f32 = 0;
  mayMirror: i32 = 0;
  /** The length of row that it counts as in a bin. */
  load: f32 = 0;
}

@unmanaged
export class Segment {
  firstSite: i32 = 0;
  /** Cells move only between segments of one family: the same fence, site width and height. */
  family: i32 = 0;
  x: f32 = 0;
  y: f32 = 0;
  siteWidth: f32 = 0;
  /** The `signY` of the cells in it, or 0 if the row does not care. */
  signY: f32 = 0;
}

/** The part of a segment that lies in a tile. Sites are addresses in the tile's own table of owners. */
@unmanaged
export class Strip {
  first: usize = 0;
  end: usize = 0;
  x: f32 = 0;
  right: f32 = 0;
  y: f32 = 0;
  siteWidth: f32 = 0;
  signY: f32 = 0;
  family: i32 = 0;
  /** Counted from the bottom of the tile. */
  level: i32 = 0;
  chipSite: i32 = 0;
  /** The address of the first bin of its band. */
  bins: usize = 0;
}

/** A cell of the tile. `site` is an address, and `span` is its width in bytes of the table of owners. */
@unmanaged
export class Cell {
  site: usize = 0;
  span: usize = 0;
  strip: usize = 0;
  firstPin: usize = 0;
  endPin: usize = 0;
  halfWidth: f32 = 0;
  halfHeight: f32 = 0;
  signX: f32 = 0;
  signY: f32 = 0;
  mayMirror: i32 = 0;
  index: i32 = 0;
  load: f32 = 0;
}

/** All the pins of one cell on one net. It begins with the box round them, seen from the unmirrored cell's centre. */
@unmanaged
export class Pin {
  right: f32 = 0;
  top: f32 = 0;
  negativeLeft: f32 = 0;
  negativeBottom: f32 = 0;
  net: usize = 0;
  /** Where in its net the pin's place is kept. */
  slot: usize = 0;
  weight: f32 = 0;
}

/**
 * A net of the tile: its box, then the second largest of each lane, which is what the box shrinks to without the pin
 * that spans it. After this header come its places in blocks of four: first the box round the pins outside the
 * tile, then a slot for each pin inside, and `-Infinity` to fill the last block.
 */
export const NET_INNER: usize = 16;
/** The address after its last block. */
export const NET_END: usize = 32;
export const NET_HEADER: usize = 48;

/** A pin of the chip, in net order: its cell, and its offset from the centre of the unmirrored cell. */
@unmanaged
export class ChipPin {
  cell: i32 = 0;
  dx: f32 = 0;
  dy: f32 = 0;
}

/** The sites of a segment that lie in a tile, from `first` up to, not including, `end`. */
@unmanaged
export class Piece {
  segment: i32 = 0;
  level: i32 = 0;
  first: i32 = 0;
  end: i32 = 0;
}

/** A move as src/deck.ts deals it. It begins with how far the cell would go, as a place. */
@unmanaged
export class Card {
  dx: f32 = 0;
  dy: f32 = 0;
  negativeDx: f32 = 0;
  negativeDy: f32 = 0;
  /** How much the move may lengthen the wires. */
  allowance: f32 = 0;
  kind: i32 = 0;
  rows: i32 = 0;
  alsoMirror: i32 = 0;
}

export const CARDS: i32 = 512;
export const HOP: i32 = 0;
export const SLIDE: i32 = 1;
export const MIRROR: i32 = 2;

// Sizes in bytes.
export const WORD: usize = 4;
export const PLACE: usize = 16;
export const CARD: usize = 32;
export const BLOCK: usize = 64;
/** The owner of a site is 0 when it is free, WALL beyond the ends of a strip, and otherwise a `Cell`. */
export const WALL: usize = 1;
export const SITE: usize = 4;

export function at<T>(array: usize, index: i32): T {
  return changetype<T>(array + <usize>index * offsetof<T>());
}

export function word(array: usize, index: i32): i32 {
  return load<i32>(array + WORD * <usize>index);
}

/** (x, y, -x, -y) of a point, given as (x, y, x, y). */
export function place(point: v128): v128 {
  return f32x4.mul(point, f32x4(1, 1, -1, -1));
}

export function sumLanes(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** Finds the net's two boxes from its places. Returns how much the outer one has grown. */
export function remeasure(net: usize): v128 {
  let box = f32x4.splat(-Infinity);
  let inner = box;
  let block = net + NET_HEADER;
  const end = load<usize>(net, NET_END);
  do {
    const a = v128.load(block);
    const b = v128.load(block, PLACE);
    const c = v128.load(block, 2 * PLACE);
    const d = v128.load(block, 3 * PLACE);
    const winnerAb = f32x4.pmax(a, b);
    const winnerCd = f32x4.pmax(c, d);
    const winner = f32x4.pmax(winnerAb, winnerCd);
    const second = f32x4.pmax(f32x4.pmin(winnerAb, winnerCd), f32x4.pmax(f32x4.pmin(a, b), f32x4.pmin(c, d)));
    inner = f32x4.pmax(f32x4.pmax(inner, second), f32x4.pmin(box, winner));
    box = f32x4.pmax(box, winner);
    block += BLOCK;
  } while (block < end);
  const growth = f32x4.sub(box, v128.load(net));
  v128.store(net, box);
  v128.store(net, inner, NET_INNER);
  return growth;
}

/** Where the pin is for a cell at `centre`, a place. `flips` is set in the lanes of each axis that the cell is mirrored in. */
export function placeOf(pin: usize, centre: v128, flips: v128): v128 {
  const offset = v128.load(pin);
  return f32x4.add(centre, v128.bitselect(v128.shuffle<f32>(offset, offset, 2, 3, 0, 1), offset, flips));
}

export function centreX(cell: Cell, strip: Strip, site: usize): f32 {
  return strip.x + <f32>((<i32>(site - strip.first)) >> 2) * strip.siteWidth + cell.halfWidth;
}

export function fillSites(site: usize, span: usize, owner: usize): void {
  for (let at = site; at < site + span; at += SITE) store<usize>(at, owner);
}

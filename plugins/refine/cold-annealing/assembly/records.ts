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

@unmanaged
export class Pin {
  dx: f32 = 0;
  dy: f32 = 0;
  net: usize = 0;
  /** Where in its net the pin's place is kept. */
  slot: usize = 0;
}

/**
 * A net of the tile. After this header come its places in blocks of four: first the box round the pins
 * outside the tile, then a slot for each pin inside, and `-Infinity` to fill the last block.
 */
@unmanaged
export class Net {
  right: f32 = 0;
  top: f32 = 0;
  negativeLeft: f32 = 0;
  negativeBottom: f32 = 0;
  weight: f32 = 0;
  end: usize = 0;
}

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

// Sizes in bytes.
export const WORD: usize = 4;
export const PLACE: usize = 16;
export const NET_HEADER: usize = 32;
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

export function boxOf(net: usize): v128 {
  let box = f32x4.splat(-Infinity);
  let block = net + NET_HEADER;
  do {
    const low = f32x4.pmax(v128.load(block), v128.load(block, PLACE));
    box = f32x4.pmax(
      box,
      f32x4.pmax(low, f32x4.pmax(v128.load(block, 2 * PLACE), v128.load(block, 3 * PLACE))),
    );
    block += BLOCK;
  } while (block < changetype<Net>(net).end);
  return box;
}

export function centreX(cell: Cell, strip: Strip, site: usize): f32 {
  return strip.x + <f32>((<i32>(site - strip.first)) >> 2) * strip.siteWidth + cell.halfWidth;
}

export function fillSites(site: usize, span: usize, owner: usize): void {
  for (let at = site; at < site + span; at += SITE) store<usize>(at, owner);
}

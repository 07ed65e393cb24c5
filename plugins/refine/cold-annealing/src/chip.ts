import {
  copyPlacement,
  firstIndex,
  MIRROR_X,
  MIRROR_Y,
  orientedX,
  orientedY,
  placedHeight,
  placedWidth,
} from '@cellwright/model';
import type { Design, RowLayout, Placement } from '@cellwright/model';
import type { Team } from '@cellwright/numeric';

// Words in a record, and where its fields are. They mirror the classes in assembly/records.ts.
const CHIP = 9;
const CHIP_NETS = 4;
const SEAT = 10;
const [X, Y, SIGN_X, SIGN_Y, SITE, WIDTH, HALF_WIDTH, HALF_HEIGHT, MAY_MIRROR, LOAD] = Array(SEAT).keys();
const SEGMENT = 6;

function asFloats(words: Int32Array): Float32Array {
  return new Float32Array(words.buffer, words.byteOffset, words.length);
}

/** A legal layout in the team's memory, where the kernel works on it. Lengths are in units of `unit`. */
export class Chip {
  /** The `Chip` record: the addresses of all the arrays. */
  readonly record: Int32Array;
  private readonly seats: Int32Array;
  private readonly nextSeats: Int32Array;
  /** Where each segment begins in the table of sites. */
  private readonly firstSite: Int32Array;
  private readonly origin: { x: number; y: number };

  constructor(
    private readonly team: Team,
    private readonly layout: RowLayout,
    private readonly unit: number,
    mirror: boolean,
    room?: Float32Array,
  ) {
    const { index } = layout;
    this.origin = { x: index.x0[0], y: index.y[0] };
    this.firstSite = new Int32Array(index.sites.length + 1);
    index.sites.forEach((sites, segment) => (this.firstSite[segment + 1] = this.firstSite[segment] + sites));
    this.seats = this.packSeats(mirror, room);
    this.nextSeats = this.copy(this.seats);
    const owner = team.ints(this.firstSite[index.sites.length]).fill(-1);
    for (const cell of layout.cells) {
      const site = this.seats[SEAT * cell + SITE];
      owner.fill(cell, site, site + layout.width[cell]);
    }
    this.record = team.ints(CHIP);
    this.record.set(
      [this.seats, this.nextSeats, owner, this.packSegments()].map((array) => array.byteOffset),
    );
  }

  /** Gives the kernel the nets of `design`, which has the layout's cells. */
  loadNets(design: Design): void {
    const { team } = this;
    const { weight, count } = this.layout.design.nets;
    const meanWeight = weight.reduce((sum, own) => sum + own, 0) / count || 1;
    const netWeight = team.floats(design.nets.count);
    design.nets.weight.forEach((own, net) => (netWeight[net] = own / meanWeight));
    const cellPinNet = team.ints(design.pins.count);
    design.cells.pins.forEach((pin, slot) => (cellPinNet[slot] = design.pins.net[pin]));
    const cellPinStart = this.copy(design.cells.pinStart);
    const arrays = [
      cellPinStart,
      cellPinNet,
      this.copy(design.nets.pinStart),
      netWeight,
      this.packPins(design),
    ];
    this.record.set(
      arrays.map((array) => array.byteOffset),
      CHIP_NETS,
    );
  }

  /** Lets every tile see what the others did in the round that has just ended. */
  endRound(): void {
    this.seats.set(this.nextSeats);
  }

  toPlacement(): Placement {
    const { layout, firstSite, seats } = this;
    const signs = asFloats(seats);
    const placement = copyPlacement(layout.placement);
    for (const cell of layout.cells) {
      const site = seats[SEAT * cell + SITE];
      const segment = firstIndex(firstSite.length, (at) => firstSite[at] > site) - 1;
      placement.x[cell] = layout.xAt(segment, cell, site - firstSite[segment]);
      placement.y[cell] = layout.index.y[segment];
      placement.orientation[cell] =
        (signs[SEAT * cell + SIGN_X] < 0 ? MIRROR_X : 0) | (signs[SEAT * cell + SIGN_Y] < 0 ? MIRROR_Y : 0);
    }
    return placement;
  }

  private copy(values: ArrayLike<number>): Int32Array {
    const words = this.team.ints(values.length);
    words.set(values);
    return words;
  }

  private packSeats(mirror: boolean, room?: Float32Array): Int32Array {
    const { layout, unit, origin } = this;
    const { design, placement } = layout;
    const words = this.team.ints(SEAT * design.cells.count);
    const floats = asFloats(words);
    for (let cell = 0, at = 0; cell < design.cells.count; cell++, at += SEAT) {
      const segment = layout.segment[cell];
      const halfWidth = placedWidth(design, placement, cell) / 2;
      const halfHeight = placedHeight(design, placement, cell) / 2;
      // The pins of a cell that takes no part are packed as they are oriented, so its signs are 1.
      const orientation = segment < 0 ? 0 : placement.orientation[cell];
      floats[at + X] = (placement.x[cell] + halfWidth - origin.x) / unit;
      floats[at + Y] = (placement.y[cell] + halfHeight - origin.y) / unit;
      floats[at + SIGN_X] = orientation & MIRROR_X ? -1 : 1;
      floats[at + SIGN_Y] = orientation & MIRROR_Y ? -1 : 1;
      if (segment < 0) continue;
      words[at + SITE] = this.firstSite[segment] + layout.site[cell];
      words[at + WIDTH] = layout.width[cell];
      floats[at + HALF_WIDTH] =
        (halfWidth + design.cells.padding[cell] * layout.index.siteWidth[segment]) / unit;
      floats[at + HALF_HEIGHT] = halfHeight / unit;
      words[at + MAY_MIRROR] = mirror ? design.cells.symmetry[cell] & MIRROR_X : 0;
      floats[at + LOAD] = (2 * halfWidth * (room?.[cell] ?? 1)) / unit;
    }
    return words;
  }

  private packSegments(): Int32Array {
    const { unit, origin } = this;
    const { index } = this.layout;
    const words = this.team.ints(SEGMENT * index.sites.length);
    const families = new Map<string, number>();
    index.sites.forEach((_, segment) => {
      const upsideDown = index.upsideDown[segment];
      const key = [
        index.fence[segment],
        index.siteWidth[segment],
        index.segments[segment].row.site,
        index.height[segment],
        upsideDown < 0,
      ].join();
      const family = families.get(key) ?? families.size;
      families.set(key, family);
      words.set([this.firstSite[segment], family], SEGMENT * segment);
      const lengths = [index.x0[segment] - origin.x, index.y[segment] - origin.y, index.siteWidth[segment]];
      const signY = upsideDown < 0 ? 0 : upsideDown ? -1 : 1;
      asFloats(words).set([...lengths.map((length) => length / unit), signY], SEGMENT * segment + 2);
    });
    return words;
  }

  private packPins(design: Design): Int32Array {
    const { placement, segment } = this.layout;
    const { count, cell, dx, dy } = design.pins;
    const words = this.team.ints(3 * count);
    const floats = asFloats(words);
    for (let pin = 0; pin < count; pin++) {
      const orientation = segment[cell[pin]] < 0 ? placement.orientation[cell[pin]] : 0;
      words[3 * pin] = cell[pin];
      floats[3 * pin + 1] = orientedX(orientation, dx[pin], dy[pin]) / this.unit;
      floats[3 * pin + 2] = orientedY(orientation, dx[pin], dy[pin]) / this.unit;
    }
    return words;
  }
}

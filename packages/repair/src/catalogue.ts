import { CellwrightError } from '@cellwright/kernel';
import { behaviourOf, rowHeight, sitsOnRows, tolerance } from '@cellwright/model';
import type { Design, Master, TimingCell } from '@cellwright/model';
import { cellType, pinSwaps, worstOf } from './cell-type.js';
import type { CellType } from './cell-type.js';
import { inputCapacitance, repeaterOf } from './repeater.js';
import type { Repeater } from './repeater.js';

/** The library as a repair sees it: which cells may be added, and which can stand for which. */
export class Catalogue {
  /** By master. */
  readonly types: readonly (CellType | undefined)[];
  /** Those that may be added, smallest first. */
  readonly usable: readonly CellType[];
  readonly repeaters: readonly Repeater[];
  readonly buffers: readonly Repeater[];
  /** The slew of the smallest repeater when it drives a few of its kind: the library's yardstick of time. */
  readonly usualSlew: number;
  private readonly families = new Map<CellType, CellType[]>();
  private readonly swaps = new Map<CellType, number[][]>();

  constructor(
    design: Design,
    timingOf: (master: number) => TimingCell | undefined,
    dontUse: (master: number) => boolean,
  ) {
    const { masters } = design.library;
    this.types = masters.map((master, index) => {
      const timing = timingOf(index);
      return timing && cellType(master, index, timing, design.units.scale);
    });
    const isOrdinary = ordinaryMasters(design);
    const known = this.types.filter((type) => type !== undefined);
    this.usable = known
      .filter(({ master }) => isOrdinary(masters[master]) && !dontUse(master))
      .sort((a, b) => a.area - b.area);

    const behaviours = new Map(known.map((type) => [type, behaviourOf(type.timing)]));
    for (const type of known) {
      const behaviour = isOrdinary(masters[type.master]) ? behaviours.get(type) : undefined;
      this.families.set(
        type,
        behaviour ? this.usable.filter((other) => behaviours.get(other) === behaviour) : [],
      );
    }

    const repeaters = this.usable.filter(({ inverts }) => inverts !== undefined);
    const [smallest] = repeaters;
    this.usualSlew = smallest ? worstOf(smallest, 'slew', 0, 6 * inputCapacitance(smallest)) : 0;
    this.repeaters = repeaters.map((type) => repeaterOf(type, this.usualSlew));
    this.buffers = this.repeaters.filter(({ inverts }) => !inverts);
  }

  /** The usable types that behave alike, smallest first. */
  familyOf(type: CellType): readonly CellType[] {
    return this.families.get(type) ?? [];
  }

  swapsOf(type: CellType): readonly (readonly number[])[] {
    if (!this.swaps.has(type)) this.swaps.set(type, pinSwaps(type));
    return this.swaps.get(type) ?? [];
  }
}

/**
 * An ordinary cell is one row tall, has the supplies that most have, and keeps to the two lowest routing layers.
 * That rules out level shifters, always-on buffers and probe cells even where no list of don't-use cells does.
 */
function ordinaryMasters(design: Design): (master: Master) => boolean {
  const { masters, layers } = design.library;
  const suppliesOf = ({ pins }: Master): string =>
    pins
      .flatMap(({ name, use }) => (use === 'power' || use === 'ground' ? name : []))
      .sort()
      .join();
  const counts = new Map<string, number>();
  for (const supplies of masters.filter(sitsOnRows).map(suppliesOf))
    counts.set(supplies, (counts.get(supplies) ?? 0) + 1);
  const [usual] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [];
  const upper = new Set(layers.flatMap(({ kind, name }) => (kind === 'routing' ? name : [])).slice(2));
  const height = rowHeight(design) + tolerance(design);
  return (master) =>
    sitsOnRows(master) &&
    master.height <= height &&
    suppliesOf(master) === usual &&
    !master.pins.some(({ shapes }) => shapes.some(({ layer }) => upper.has(layer)));
}

/** The usable types of those names. `what` is how the names were given, for the error. */
export function typesNamed(
  { usable, types }: Catalogue,
  names: readonly string[],
  what: string,
  fits: (type: CellType) => boolean,
): CellType[] {
  return names.flatMap((name) => {
    const type = types.find((known) => known?.name === name);
    if (type && fits(type)) return usable.includes(type) ? type : [];
    throw new CellwrightError({
      code: 'unknown-master',
      message: `${what} names "${name}", which ${type ? 'is not a cell of that kind' : 'the LEF and the Liberty files do not both have'}.`,
      remedy: `Choose among ${
        usable
          .filter(fits)
          .map((own) => own.name)
          .join(', ') || 'the cells of another library, for this one has none'
      }.`,
    });
  });
}

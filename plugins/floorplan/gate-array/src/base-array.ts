import { columnsOf, isWhole, pitchesOverRow } from '@cellwright/channels';
import { CellwrightError } from '@cellwright/kernel';
import { CellKind, cellsWhere, coreRect, MIRROR_Y } from '@cellwright/model';
import type { Design, Orientation, Rect, RoutingRules, Row } from '@cellwright/model';
import type { Options } from './options.js';

export interface BaseArray {
  /** Their sites are the slots. */
  readonly rows: readonly Row[];
  /** The rows, with a channel on every side. */
  readonly box: Rect;
  readonly slotsTaken: number;
}

/** The most that `cells.padding` can hold. */
const MAX_PADDING = 255;

export function baseArray(design: Design, rules: RoutingRules, options: Options): BaseArray {
  const [model] = design.rows;
  const slotWidth = options.slotWidth
    ? Math.round(options.slotWidth * design.units.scale * 1e6) / 1e6
    : rules.columnPitch;
  if (!isWhole(slotWidth / rules.columnPitch) || slotWidth < rules.columnPitch) {
    throw new CellwrightError({
      code: 'slot-off-grid',
      message: `A slot of ${options.slotWidth} is not a whole number of columns of ${rules.columnPitch / design.units.scale}.`,
      remedy: 'Correct gate-array.slotWidth or gate-array.pitch.',
    });
  }
  const sizes = [...standardCells(design)].map((cell) => columnsOf(design.cells.width[cell], slotWidth));
  const slotsTaken = sizes.reduce((sum, size) => sum + size, 0);
  const widest = sizes.reduce((most, size) => Math.max(most, size), 1);

  // Until the routers say better, a channel is taken to be as tall as a row.
  const tracks = options.tracks ?? Math.ceil(model.height / rules.trackPitch);
  const rowPitch = (tracks - 1 + pitchesOverRow(design, rules, model.height)) * rules.trackPitch;
  const wanted = slotsTaken / options.utilisation;
  const natural = options.slots
    ? Math.ceil(wanted / options.slots)
    : Math.round(Math.sqrt((wanted * slotWidth) / rowPitch));
  const count = options.rows ?? Math.max(1, natural);
  const slots = options.slots ?? Math.max(widest, Math.ceil(wanted / count));
  if (count * slots < slotsTaken || slots < widest) {
    throw new CellwrightError({
      code: 'array-too-small',
      message: `The cells take ${slotsTaken} slots, the widest ${widest}, and the array has ${count} rows of ${slots}.`,
      remedy: 'Raise gate-array.rows or gate-array.slots.',
    });
  }

  const { x0: x, y0: y } = coreRect(design);
  const rows = Array.from({ length: count }, (_, row): Row => {
    const rails = model.orientation !== undefined && {
      orientation: (model.orientation ^ ((row % 2) * MIRROR_Y)) as Orientation,
    };
    return { ...model, ...rails, x, y: y + row * rowPitch, siteWidth: slotWidth, sites: slots };
  });
  const channel = rowPitch - model.height;
  const box = {
    x0: x - channel,
    y0: y - channel,
    x1: x + slots * slotWidth + channel,
    y1: y + count * rowPitch,
  };
  return { rows, box, slotsTaken };
}

/**
 * Placers pack cells tightly, which would crowd the middle channels of an array that has room at its edges.
 * So `share` of the spare slots are dealt out to the cells as padding, in proportion to their pins.
 */
export function spreadingPadding(design: Design, { rows, slotsTaken }: BaseArray, share: number): Uint8Array {
  const { pinStart, count, width } = design.cells;
  const cells = standardCells(design);
  const pinsOf = (cell: number): number => pinStart[cell + 1] - pinStart[cell];
  const [{ sites, siteWidth }] = rows;
  // Each row keeps the room of an average cell, or the cells might not pack.
  const spare = Math.max(
    0,
    rows.length * (sites - (2 * slotsTaken) / Math.max(1, cells.length)) - slotsTaken,
  );
  const perPin =
    (share * spare) /
    2 /
    Math.max(
      1,
      cells.reduce((sum, cell) => sum + pinsOf(cell), 0),
    );
  const padding = new Uint8Array(count);
  let owed = 0;
  for (const cell of cells) {
    owed += perPin * pinsOf(cell);
    const room = Math.floor((sites / 2 - columnsOf(width[cell], siteWidth)) / 2);
    padding[cell] = Math.max(0, Math.min(Math.floor(owed), room, MAX_PADDING));
    owed %= 1;
  }
  return padding;
}

function standardCells(design: Design): Int32Array {
  return cellsWhere(design, (cell) => design.cells.kind[cell] === CellKind.Standard);
}

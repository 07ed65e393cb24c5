import { CellKind, clamp, movableCells } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import type { Options } from './options.js';

/**
 * A design with fewer cells takes more steps, up to a limit, as they cost so little. A cloud in a roomy core has no
 * walls to line it up, and needs them to find its best turn.
 */
const SMALL_DESIGN = 3000;
const MAX_SLOWING = 2.5;
/** With no pad to guide it, a cloud of more cells than this all but surely twists, and loses to a sketch. */
const LARGEST_FREE_CLOUD = 100_000;

/** The options, with the attempts and the pace that the design repays. */
export function withEffortFor(design: Design, options: Options): Options {
  if (options.start === 'current') return options;
  const cells = movableCells(design);
  const effort = cells.some((cell) => design.cells.kind[cell] === CellKind.Macro) ? options.macroEffort : 1;
  const slowing = Math.max(Math.sqrt(effort), clamp(SMALL_DESIGN / cells.length, 1, MAX_SLOWING));
  const hopeless =
    cells.length > LARGEST_FREE_CLOUD && !design.pins.cell.some((cell) => design.cells.fixed[cell]);
  const clouds = hopeless && options.sketches > 0 ? 0 : options.clouds;
  return { ...options, clouds, sketches: effort * options.sketches, growth: options.growth ** (1 / slowing) };
}

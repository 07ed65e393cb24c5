import type { StageContext } from '@cellwright/kernel';
import { sortByCentre } from '@cellwright/model';
import type { Placement } from '@cellwright/model';
import type { PinAxis } from './pin-axis.js';

export interface Lines {
  readonly axis: PinAxis;
  /** The cells of each line, in order. */
  readonly lines: readonly (readonly number[])[];
  /** Gives the cells of a line their places, in the order given. */
  readonly lay: (line: number, cells: readonly number[]) => void;
  /** The placement as it stands, if the lines are rows. */
  readonly snapshot?: () => Placement;
}

/**
 * Kozawa's net balance along lines: each cell in turn goes to its balance point, and then its line closes up
 * in the new order. Leaves the shortest pass laid out, and returns its lines.
 */
export async function balanceLines(
  { axis, lines, lay, snapshot }: Lines,
  passes: number,
  context: Pick<StageContext, 'proceed' | 'emit' | 'random'>,
): Promise<Lines['lines']> {
  const layAll = (): void => lines.forEach((cells, line) => lay(line, cells));
  layAll();
  let best = { lines, span: axis.totalSpan() };
  for (let pass = 0; pass < passes && (await context.proceed()); pass++) {
    lines = lines.map((cells, line) => {
      for (const cell of context.random.shuffle([...cells])) axis.corner[cell] = axis.balancePoint(cell);
      const sorted = sortByCentre([...cells], axis.corner, axis.size);
      lay(line, sorted);
      return sorted;
    });
    const span = axis.totalSpan();
    if (span < best.span) best = { lines, span };
    const values = { trunk: span / axis.design.units.scale };
    context.emit({ type: 'progress', fraction: (pass + 1) / passes, values, snapshot });
  }
  lines = best.lines;
  layAll();
  return lines;
}

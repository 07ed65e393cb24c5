import type { Random } from '@cellwright/kernel';
import type { BinLayout, BinSearch, Objective } from '@cellwright/lattice';

/** Even the best placed cell is taken out now and then, which stands in for mutation. */
const LEAST_BADNESS = 0.02;

/** About the given share of the cells, in random order. The worse a cell is placed, the likelier it is among them. */
export function select(objective: Objective, share: number, random: Random): number[] {
  const { cells } = objective.netlist;
  const badness = new Float64Array(cells).map((_, cell) => LEAST_BADNESS + 1 - objective.goodness(cell));
  const odds = (share * cells) / badness.reduce((sum, value) => sum + value, 0);
  const selected: number[] = [];
  for (let cell = 0; cell < cells; cell++) if (random.next() < odds * badness[cell]) selected.push(cell);
  return random.shuffle(selected);
}

/** Puts a cell that is in no bin into the best of those with room. Cells still waiting count where they were. */
export function allocate({ layout, objective }: BinSearch, cell: number, candidates: number): void {
  const { grid } = layout;
  objective.findTarget(cell);
  const target = grid.binAt(objective.target[0], objective.target[1]);
  let best = layout.binOf[cell];
  let least = layout.room[best] + layout.slack >= layout.size[cell] ? 0 : Infinity;
  for (const bin of binsWithRoom(layout, target, layout.size[cell], candidates)) {
    if (bin === layout.binOf[cell]) continue;
    objective.propose(cell, grid.x[bin], grid.y[bin]);
    const rise = objective.change();
    objective.discard();
    if (rise < least) [best, least] = [bin, rise];
  }
  if (least === Infinity) best = layout.room.indexOf(layout.room.reduce((a, b) => Math.max(a, b)));
  if (grid.capacity[best] === 0) best = layout.binOf[cell];
  if (best !== layout.binOf[cell]) {
    objective.propose(cell, grid.x[best], grid.y[best]);
    objective.change();
    objective.commit();
  }
  layout.enter(cell, best);
}

/** Searches outwards from `centre`, ring by ring. */
function binsWithRoom(
  { grid, room, slack }: BinLayout,
  centre: number,
  size: number,
  wanted: number,
): number[] {
  const { columns, bands } = grid;
  const [column, band] = [centre % columns, Math.floor(centre / columns)];
  const found: number[] = [];
  for (let ring = 0; found.length < wanted && ring < Math.max(columns, bands); ring++) {
    for (let y = Math.max(0, band - ring); y <= Math.min(bands - 1, band + ring); y++) {
      const stride = Math.abs(y - band) === ring ? 1 : 2 * ring;
      for (let x = column - ring; x <= column + ring; x += stride) {
        if (x >= 0 && x < columns && room[y * columns + x] + slack >= size) found.push(y * columns + x);
      }
    }
  }
  return found;
}

export interface Snapshot {
  readonly cost: number;
  readonly binOf: Int32Array;
  readonly xy: Float64Array;
}

export function snapshot({ layout, objective }: BinSearch): Snapshot {
  return { cost: objective.total, binOf: layout.binOf.slice(), xy: objective.xy.slice() };
}

export function restore({ layout, objective }: BinSearch, { binOf, xy }: Snapshot): void {
  binOf.forEach((bin, cell) => {
    if (bin !== layout.binOf[cell]) layout.move(cell, bin);
    if (xy[2 * cell] !== objective.xy[2 * cell] || xy[2 * cell + 1] !== objective.xy[2 * cell + 1])
      objective.propose(cell, xy[2 * cell], xy[2 * cell + 1]);
  });
  objective.change();
  objective.commit();
}

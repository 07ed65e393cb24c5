import { accessShape } from '@cellwright/gcells';
import type { Grid, Stack } from '@cellwright/gcells';
import type { Design, Shape } from '@cellwright/model';
import type { Run } from './layers.js';

/** A run is one box. Where runs and pins meet, single tiles fill in the layers between them. */
export function guidesOf(
  { design, tileOfPin }: { design: Design; tileOfPin: Int32Array },
  grid: Grid,
  stack: Stack,
  runs: readonly (readonly Run[])[],
): Shape[][] {
  const { nets } = design;
  return nets.names.map((_, net) => {
    const boxes: Shape[] = [];
    const box = (first: number, last: number, level: number): void => {
      boxes.push({ ...grid.rect(first, last), layer: stack.names[level] });
    };
    // By tile: the levels that must be joined there, and those that a run already covers.
    const [wanted, covered] = [new Map<number, number[]>(), new Map<number, number[]>()];
    const add = (levels: Map<number, number[]>, tile: number, level: number): void => {
      if (!levels.get(tile)?.push(level)) levels.set(tile, [level]);
    };
    let wired = 0;
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      if (tileOfPin[pin] < 0) continue;
      wired++;
      add(wanted, tileOfPin[pin], Math.max(0, stack.names.indexOf(accessShape(design, pin)?.layer ?? '')));
      // A net within one tile has no run, and still needs a layer of each direction.
      if (runs[net].length === 0)
        for (const { level } of stack.layers.slice(0, 2)) add(wanted, tileOfPin[pin], level);
    }
    if (wired < 2) return [];

    for (const { first, last, stride, level } of runs[net]) {
      box(first, last, level);
      for (let tile = first; tile <= last; tile += stride) {
        add(covered, tile, level);
        add(wanted, tile, level);
      }
    }
    for (const [tile, levels] of wanted) {
      const highest = levels.reduce((a, b) => Math.max(a, b));
      for (let level = levels.reduce((a, b) => Math.min(a, b)); level <= highest; level++)
        if (!covered.get(tile)?.includes(level)) box(tile, tile, level);
    }
    return boxes;
  });
}

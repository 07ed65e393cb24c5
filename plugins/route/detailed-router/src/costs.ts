import { rectArea } from '@cellwright/model';
import type { Clearance, GridLevel, MetalStack } from '@cellwright/routing';

/** What the search weighs against a length of wire. */
export interface Costs {
  /** In pitches. */
  readonly viaCost: number;
  /** A factor on the length across a layer's tracks. */
  readonly wrongWay: number;
}

/** In pitches. It keeps a jog in one piece. */
const BEND = 0.25;

export function gridLevels(
  { levels, pitch }: MetalStack,
  clearances: readonly Clearance[],
  costs: Costs,
): GridLevel[] {
  return levels.map(({ layer, horizontal, width, xs, ys, via }, index) => {
    const below = index > 0 ? levels[index - 1].via : undefined;
    const pads = [via?.belowBox, below?.aboveBox].flatMap((box) => (box ? [rectArea(box)] : []));
    return {
      xs,
      ys,
      xFactor: horizontal ? 1 : costs.wrongWay,
      yFactor: horizontal ? costs.wrongWay : 1,
      viaCost: costs.viaCost * pitch,
      bendCost: BEND * pitch,
      shortRun: Math.max(0, (clearances[layer].minArea - Math.max(...pads)) / width),
    };
  });
}

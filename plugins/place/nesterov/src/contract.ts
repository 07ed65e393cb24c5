import type { StageContext } from '@cellwright/kernel';
import type { System } from './system.js';

/** The smoothing length shrinks by this factor in a step. */
const SHARPENING = 0.96;
/** It ends at this share of the side that the cells would fill. */
const FINEST = 0.05;

/**
 * Lets the wires alone move the cells, which pile up where they are pulled to. Seen from the far edges of a nearly
 * empty core, that is where they belong. Returns the position.
 */
export async function contract(
  system: System,
  cells: number,
  { random, proceed }: Pick<StageContext, 'random' | 'proceed'>,
): Promise<Float32Array> {
  system.setResolution(0);
  const optimizer = system.openOptimizer();
  let gamma = system.high.reduce((most, bound) => Math.max(most, Math.abs(bound)), 1);
  optimizer.restart(system.startingPoint(random, false), { gamma, penalty: 0 });
  for (; gamma > FINEST * Math.sqrt(cells) && (await proceed()); gamma *= SHARPENING) {
    optimizer.step({ gamma, penalty: 0 });
  }
  return optimizer.position;
}

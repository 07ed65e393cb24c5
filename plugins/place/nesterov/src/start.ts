import type { Optimizer } from '@cellwright/analytic';
import type { Random } from '@cellwright/kernel';
import type { System } from './system.js';
import type { Saved } from './watchdog.js';

/** A cloud in the middle of the core, the places of a sketch's clusters, or a placement that is to be kept. */
export type Start = 'centre' | 'sketch' | 'current';

/**
 * The first penalty, as the size of the spreading forces over that of the wires' pull. It is so low after a sketch
 * that the cells draw together again, and can leave the clusters that they were put in.
 */
const BALANCE = { centre: 0.01, sketch: 0.005 };
const FILLER_STEPS = 40;

/** Puts the optimizer at the first point, with a penalty that suits the forces there. */
export function begin(
  system: System,
  optimizer: Optimizer,
  { start, hold }: { start: Start; hold: number },
  random: Random,
): Saved {
  const { schedule } = system.parts;
  const position = system.startingPoint(random, start !== 'centre');
  const gamma = schedule.gammaAt(
    optimizer.restart(position, { gamma: schedule.gammaAt(1), penalty: 1 }).overflow,
  );
  if (start === 'current') {
    // The fillers must find the gaps between the cells first, or they would push the cells apart.
    system.holdingCells(position, () => {
      for (let step = 0; step < FILLER_STEPS; step++) optimizer.step({ gamma, penalty: 1e6 });
    });
    position.set(optimizer.position);
  }
  optimizer.restart(position, { gamma, penalty: 1 });
  const balance = (system.sizeOnCells(system.wires.gradient) || 1) / (system.sizeOnCells(system.push) || 1);
  const weights = { gamma, penalty: (start === 'current' ? hold : BALANCE[start]) * balance };
  return { position, weights, measure: optimizer.restart(position, weights) };
}

import type { Random } from '@cellwright/kernel';
import type { LongNetCost } from '@cellwright/lattice';
import { ByHull } from './by-hull.js';
import { BySorting, Forces } from './forces.js';
import type { Rearranger } from './line.js';
import type { SlotRows } from './slot-rows.js';
import { ByMatching, BySlope, StepCosts } from './step-costs.js';

export const METHODS = ['sq', 'fvs', 'fvch', 'scm', 'scs', 'scsv2a', 'scsv2b'] as const;

/** `ties` decides between equal slopes, for the methods that go by slope. */
export function rearranger(
  method: (typeof METHODS)[number],
  slots: SlotRows,
  longNets: LongNetCost,
  ties?: Random,
): Rearranger {
  switch (method) {
    case 'sq':
      return new BySorting(new Forces(slots, 'end-cells'));
    case 'fvs':
      return new BySorting(new Forces(slots, 'end-subgroups'));
    case 'fvch':
      return new ByHull(slots, new Forces(slots, 'end-subgroups'));
    case 'scm':
      return new ByMatching(new StepCosts(slots));
    case 'scs':
      return new BySlope(new StepCosts(slots), ties);
    case 'scsv2a':
    case 'scsv2b':
      return new BySlope(new StepCosts(slots, longNets), ties);
  }
}

import { lookUp } from '@cellwright/model';
import type { DelayModel, LookupTable, PortDriver, Transition } from '@cellwright/model';
import { waysOf } from '../graph/arcs.js';

/** A way in which an input port makes a transition. */
export interface OutsideWay {
  readonly slew: number;
  readonly model: DelayModel;
  /** Whether a library cell makes it, and not a bare slew behind a resistance. */
  readonly isGate: boolean;
}

export function outsideWays(
  driver: PortDriver = { slew: 0, resistance: 0 },
  output: Transition,
): OutsideWay[] {
  if ('slew' in driver) {
    const rising = (from: number): LookupTable => ({
      x: [0],
      y: [0, 1],
      values: [from, from + driver.resistance],
    });
    return [{ slew: 0, model: { delay: rising(0), slew: rising(driver.slew) }, isGate: false }];
  }
  return driver.arcs
    .flatMap((arc) => waysOf(arc, arc.sense))
    .filter((way) => way.output === output)
    .map(({ input, model }) => ({
      slew: driver.inputSlew[input],
      model: { delay: loadPart(model.delay), slew: model.slew },
      isGate: true,
    }));
}

/** The input delay already covers the driving cell's delay without a load. */
function loadPart(table: LookupTable): LookupTable {
  const unloaded = table.x.map((slew) => lookUp(table, slew, 0));
  return {
    ...table,
    values: table.values.map((value, at) => value - unloaded[Math.floor(at / table.y.length)]),
  };
}

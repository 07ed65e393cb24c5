import { constantTable, lookUp, Sense, TRANSITIONS } from '@cellwright/model';
import type { DelayModel, LookupTable, PortDriver, TimingArc, Transition } from '@cellwright/model';

/** Whether that transition of an arc's input can cause that one of its output. */
export function causes(
  arc: TimingArc | undefined,
  sense: Sense,
  input: Transition,
  output: Transition,
): boolean {
  if (arc && !arc.models[output]) return false;
  if (arc?.trigger !== undefined) return input === arc.trigger;
  return (sense & (input === output ? Sense.Positive : Sense.Negative)) !== 0;
}

const IDEAL: DelayModel = { delay: constantTable(0), slew: constantTable(0) };

/** The ways in which an input port makes a transition. */
export function outsideSteps(
  driver: PortDriver | undefined,
  output: Transition,
): { slew: number; model: DelayModel }[] {
  if (!driver) return [{ slew: 0, model: IDEAL }];
  if ('slew' in driver) {
    const rising = (from: number): LookupTable => ({
      x: [0],
      y: [0, 1],
      values: [from, from + driver.resistance],
    });
    return [{ slew: 0, model: { delay: rising(0), slew: rising(driver.slew) } }];
  }
  return driver.arcs.flatMap((arc) =>
    TRANSITIONS.filter((input) => causes(arc, arc.sense, input, output)).map((input) => {
      const { delay, slew } = arc.models[output] as DelayModel;
      return { slew: driver.inputSlew[input], model: { delay: loadPart(delay), slew } };
    }),
  );
}

/** The input delay already covers the driving cell's delay without a load. */
function loadPart(table: LookupTable): LookupTable {
  const unloaded = table.x.map((slew) => lookUp(table, slew, 0));
  return {
    ...table,
    values: table.values.map((value, at) => value - unloaded[Math.floor(at / table.y.length)]),
  };
}

import type {
  DensityModel,
  DescentHook,
  OptimizerModel,
  PenaltySchedule,
  SmoothWires,
  SmoothWirelengthModel,
} from '@cellwright/analytic';
import { SmoothWirelength, vectorLength } from '@cellwright/numeric';
import type { Netlist, Team } from '@cellwright/numeric';

/** The services that the config chose. */
export interface Parts {
  readonly wirelength: SmoothWirelengthModel;
  readonly density: DensityModel;
  readonly optimizer: OptimizerModel;
  readonly schedule: PenaltySchedule;
  readonly hook?: DescentHook;
}

/** Both arrays are in the team's memory. `pinWeight` has, twice for each node, the weight of the nets on its pins. */
export interface Wires extends SmoothWires {
  readonly pinWeight: Float32Array;
}

/** A model in plain TypeScript keeps its gradient where the kernels cannot read it, so that one is copied. */
export function openWires(model: SmoothWirelengthModel, netlist: Netlist, team: Team): Wires {
  const wires = model.open(netlist, team);
  if (wires instanceof SmoothWirelength) return wires;
  const { nodes, netStart, netWeight, pinNode } = netlist;
  const gradient = team.floats(vectorLength(nodes));
  const pinWeight = team.floats(gradient.length);
  for (let net = 0; net < netStart.length - 1; net++) {
    const members = pinNode.subarray(netStart[net], netStart[net + 1]);
    for (const node of members) {
      if (node < 0 || members.length < 2) continue;
      pinWeight[2 * node] += netWeight[net];
      pinWeight[2 * node + 1] += netWeight[net];
    }
  }
  const evaluate = (position: Float32Array, gamma: number): number => {
    const hpwl = wires.evaluate(position, gamma);
    gradient.set(wires.gradient.subarray(0, 2 * nodes));
    return hpwl;
  };
  return { gradient, pinWeight, evaluate };
}

import type { Timer } from '@cellwright/kernel';
import { netDegree } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { formatSpef } from '@cellwright/text';

/** The timer's wires as SPEF: a resistor for each edge of a tree, and half its capacitance at each end. */
export function formatWires(design: Design, placement: Placement, timer: Timer): Uint8Array {
  return formatSpef(design, 'timing-report', (net) => {
    if (netDegree(design, net) < 2) return undefined;
    const { parent, resistance, capacitance } = timer.wire(placement, net);
    const grounded = capacitance.map((own) => own / 2);
    parent.forEach((above, node) => above >= 0 && (grounded[above] += capacitance[node] / 2));
    return { parent, resistance, capacitance: grounded, couplings: [] };
  });
}

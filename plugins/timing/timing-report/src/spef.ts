import type { Timer } from '@cellwright/kernel';
import { masterPinName, PinDirection } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { TextWriter } from '@cellwright/text';

/** Ohms. A resistor of none would short its two nodes in some readers' matrices. */
const LEAST_RESISTANCE = 0.001;

/** Our names already escape as SPEF does; but SPEF allows fewer characters to stand bare. */
function spefName(name: string): string {
  return name.replace(/\\.|[^\w/[\]]/gu, (found) =>
    found.length > 1 && found[0] === '\\' ? found : `\\${found}`,
  );
}

function directionLetter(direction: number): string {
  return direction === PinDirection.Input ? 'I' : direction === PinDirection.Output ? 'O' : 'B';
}

/** To six decimals, which JavaScript prints without an exponent. */
const shown = (value: number): number => Math.round(value * 1e6) / 1e6;

/** The timer's wires as IEEE 1481 parasitics: a resistor for each edge of a tree, and half its capacitance at each end. */
export function formatSpef(design: Design, placement: Placement, timer: Timer): Uint8Array {
  const { cells, nets, pins, ports } = design;
  const cellNames = cells.names.map(spefName);
  const out = new TextWriter();
  out.line(`*SPEF "IEEE 1481-1998"
*DESIGN "${design.name.replace(/["\\]/g, '')}"
*DATE ""
*VENDOR "Cellwright"
*PROGRAM "timing-report"
*VERSION "1"
*DESIGN_FLOW "PIN_CAP NONE"
*DIVIDER /
*DELIMITER :
*BUS_DELIMITER [ ]
*T_UNIT 1 NS
*C_UNIT 1 FF
*R_UNIT 1 OHM
*L_UNIT 1 HENRY`);
  for (let net = 0; net < nets.count; net++) {
    const [first, end] = [nets.pinStart[net], nets.pinStart[net + 1]];
    if (end - first < 2) continue;
    const { parent, resistance, capacitance } = timer.wire(placement, net);
    const name = spefName(nets.names[net]);
    const nodes = parent.map((_, node) => `${name}:${node + 1}`);
    const grounded = capacitance.map((own) => own / 2);
    parent.forEach((above, node) => above >= 0 && (grounded[above] += capacitance[node] / 2));

    out.line(`\n*D_NET ${name} ${shown(1000 * capacitance.reduce((sum, own) => sum + own, 0))}\n*CONN`);
    for (let pin = first; pin < end; pin++) {
      const [cell, own] = [cellNames[pins.cell[pin]], masterPinName(design, pin)];
      nodes[pin - first] = own === undefined ? cell : `${cell}:${spefName(own)}`;
      const direction = ports?.get(pins.cell[pin])?.direction ?? pins.direction[pin];
      out.line(`${own === undefined ? '*P' : '*I'} ${nodes[pin - first]} ${directionLetter(direction)}`);
    }
    out.line('*CAP');
    grounded.forEach((value, node) => out.line(`${node + 1} ${nodes[node]} ${shown(1000 * value)}`));
    out.line('*RES');
    let count = 0;
    parent.forEach((above, node) => {
      if (above >= 0)
        out.line(
          `${++count} ${nodes[above]} ${nodes[node]} ${shown(Math.max(LEAST_RESISTANCE, 1000 * resistance[node]))}`,
        );
    });
    out.line('*END');
  }
  return out.toBytes();
}

import { masterPinName, PinDirection, totalCapacitance } from '@cellwright/model';
import type { Design, RcTree } from '@cellwright/model';
import { TextWriter } from './output.js';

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

/** Parasitics as IEEE 1481 has them. A net without a tree is left out. `program` says who made the figures. */
export function formatSpef(
  design: Design,
  program: string,
  treeOf: (net: number) => RcTree | undefined,
): Uint8Array {
  const { cells, nets, pins, ports } = design;
  const cellNames = cells.names.map(spefName);
  const netNames = nets.names.map(spefName);
  const nodeName = (net: number, node: number): string => {
    const pin = nets.pinStart[net] + node;
    if (pin >= nets.pinStart[net + 1]) return `${netNames[net]}:${node + 1}`;
    const own = masterPinName(design, pin);
    return cellNames[pins.cell[pin]] + (own === undefined ? '' : `:${spefName(own)}`);
  };
  const out = new TextWriter();
  out.line(`*SPEF "IEEE 1481-1998"
*DESIGN "${design.name.replace(/["\\]/g, '')}"
*DATE ""
*VENDOR "Cellwright"
*PROGRAM "${program}"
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
    const tree = treeOf(net);
    if (!tree) continue;
    const nodes = tree.parent.map((_, node) => nodeName(net, node));
    out.line(`\n*D_NET ${netNames[net]} ${shown(1000 * totalCapacitance(tree))}\n*CONN`);
    for (let pin = nets.pinStart[net]; pin < nets.pinStart[net + 1]; pin++) {
      const kind = masterPinName(design, pin) === undefined ? '*P' : '*I';
      const direction = ports?.get(pins.cell[pin])?.direction ?? pins.direction[pin];
      out.line(`${kind} ${nodes[pin - nets.pinStart[net]]} ${directionLetter(direction)}`);
    }
    out.line('*CAP');
    tree.capacitance.forEach((value, node) => out.line(`${node + 1} ${nodes[node]} ${shown(1000 * value)}`));
    tree.couplings.forEach(({ node, otherNet, otherNode, capacitance }, at) => {
      const ends = `${nodes[node]} ${nodeName(otherNet, otherNode)}`;
      out.line(`${nodes.length + at + 1} ${ends} ${shown(1000 * capacitance)}`);
    });
    out.line('*RES');
    let count = 0;
    tree.parent.forEach((above, node) => {
      const ohms = Math.max(LEAST_RESISTANCE, 1000 * tree.resistance[node]);
      if (above >= 0) out.line(`${++count} ${nodes[above]} ${nodes[node]} ${shown(ohms)}`);
    });
    out.line('*END');
  }
  return out.toBytes();
}

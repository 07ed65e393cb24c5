import { boundingRect, NetUse, rowRect } from '@cellwright/model';
import type { Design, Nets, PlacedDesign, Port, Rules, SpecialNets, Wiring } from '@cellwright/model';
import { withoutOverlaidRows } from './floor.js';
import { isSupply } from './nets.js';
import type { Reading } from './reading.js';
import { regionsOf } from './regions.js';

/** Makes the design once the whole file is read. */
export function assemble(
  reading: Reading,
  { name, scale }: { name: string; scale: number },
  rules: Rules,
): PlacedDesign & { routes?: Wiring } {
  for (const step of reading.deferred) step();
  const { notches, halos, ports, tracks, scanner } = reading;
  const library = { ...reading.library, vias: reading.vias.items, nonDefaultRules: reading.rules.items };
  const rows = withoutOverlaidRows(reading.rows);
  const routing = library.layers.filter(({ kind }) => kind === 'routing');
  const fixedWiring = ifAny(reading.fixedWiring.build());
  const { design, placement } = reading.builder.build({
    ...{ name, rows, library, rules, halos, ports, tracks },
    units: { name: 'microns', scale },
    die: reading.die ?? boundingRect(rows.map(rowRect)),
    regions: regionsOf(reading),
    blockages: reading.blockages.concat(notches.map((rect) => ({ ...rect, kind: 'hard' }))),
    obstructions: reading.obstructions.concat(
      notches.flatMap((rect) => routing.map(({ name: layer }) => ({ ...rect, layer }))),
    ),
    ...(fixedWiring && { fixedWiring }),
    ...(scanner.characters !== '[]/' && { nameCharacters: scanner.characters }),
  });
  for (const [cell, region] of reading.regionOf) if (cell >= 0) design.cells.region[cell] = region;
  const special = specialNetsOf(reading, design);
  return {
    design: { ...design, nets: withClauses(design.nets, reading), ...(special && { special }) },
    placement,
    routes: ifAny(reading.routes.build()),
  };
}

function ifAny(wiring: Wiring): Wiring | undefined {
  return wiring.segments.count + wiring.vias.count + wiring.patches.count > 0 ? wiring : undefined;
}

function withClauses(nets: Nets, { netWeights, netUses, netRules }: Reading): Nets {
  const use = new Uint8Array(nets.count);
  const rule = new Int32Array(nets.count).fill(-1);
  for (const [net, weight] of netWeights) nets.weight[net] = weight;
  for (const [net, index] of netRules) rule[net] = index;
  for (const [net, stated] of netUses) {
    use[net] = stated;
    // Supplies reach cells through the rails, wherever the cells are.
    if (isSupply(stated)) nets.weight[net] = 0;
  }
  return { ...nets, ...(use.some(Boolean) && { use }), ...(rule.some((index) => index >= 0) && { rule }) };
}

/** Ties the ports that are on no ordinary net to their special nets. A supply that only a port names is one too. */
function specialNetsOf(reading: Reading, { cells }: Design): SpecialNets | undefined {
  const { specialNets, specialPorts, ports } = reading;
  for (const [cell, name] of reading.portNets) {
    const known = specialNets.items[specialNets.indexOf(name)];
    if (cells.pinStart[cell] < cells.pinStart[cell + 1] || !(known || specialPorts.has(cell))) continue;
    const use = known?.use || (specialPorts.get(cell) ?? NetUse.Signal);
    specialNets.put({ name, use, pins: known?.pins ?? [] });
    ports.set(cell, { ...(ports.get(cell) as Port), specialNet: name });
  }
  if (specialNets.items.length === 0) return undefined;
  const nets = specialNets.items.map((net) => ({ ...net, use: net.use || useByPins(net, reading) }));
  return { nets, wiring: reading.specialWiring.build() };
}

/** Older files do not say what a special net is for, but the library says so of the pins on it. */
function useByPins({ name, pins }: SpecialNets['nets'][number], { library }: Reading): NetUse {
  const names = new Set([name, ...pins.map(({ pin }) => pin)]);
  for (const master of library.masters) {
    for (const pin of master.pins) {
      if (pin.use === 'power' && names.has(pin.name)) return NetUse.Power;
      if (pin.use === 'ground' && names.has(pin.name)) return NetUse.Ground;
    }
  }
  return NetUse.Signal;
}

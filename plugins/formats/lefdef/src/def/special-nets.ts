import { NetUse } from '@cellwright/model';
import { parseUse } from './nets.js';
import type { Reading } from './reading.js';
import { startsWiring, WiringParser } from './wiring.js';

export function parseSpecialNets(reading: Reading): void {
  const wiring = new WiringParser(reading);
  reading.section('SPECIALNETS', () => parseSpecialNet(reading, wiring));
}

/** Some tools give a net one item for its pins and another for its wires. They add up. */
function parseSpecialNet({ scanner, specialNets }: Reading, wiring: WiringParser): void {
  const name = scanner.name('the name of a net');
  const known = specialNets.items[specialNets.indexOf(name)];
  const stated = { name, use: known?.use ?? NetUse.Signal, pins: [...(known?.pins ?? [])] };
  const net = specialNets.put(stated);
  while (scanner.accept('(')) {
    const cell = scanner.name('the name of a component');
    const pin = scanner.name('the name of a pin');
    // A port tells its own net.
    if (cell !== 'PIN') stated.pins.push({ cell, pin });
    scanner.skipPast(')');
  }
  while (scanner.accept('+')) {
    if (scanner.accept('USE')) stated.use = parseUse(scanner);
    else if (scanner.accept('RECT') || scanner.accept('POLYGON')) wiring.specialShape(net);
    else if (scanner.accept('VIA')) wiring.specialVias(net);
    else if (startsWiring(scanner) || scanner.accept('SHIELD')) {
      scanner.advance();
      wiring.special(net);
    }
    scanner.skipClause();
  }
  scanner.expect(';');
}

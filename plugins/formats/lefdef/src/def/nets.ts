import { directionInside, NetUse, plainName } from '@cellwright/model';
import type { PinDirection } from '@cellwright/model';
import { NameTable, quote } from '@cellwright/text';
import type { LefDefScanner } from '../scanner.js';
import type { Reading } from './reading.js';
import { parseRuleName } from './technology.js';
import { startsWiring, WiringParser } from './wiring.js';

export function parseNets(reading: Reading): void {
  const parser = new NetParser(reading);
  reading.section('NETS', () => parser.parseNet());
}

class NetParser {
  private readonly netNames = new NameTable();
  /** By master, made on first use. */
  private readonly pinNames: (NameTable | undefined)[];
  private readonly connectedPorts = new Set<number>();
  private readonly wiring: WiringParser;

  constructor(private readonly reading: Reading) {
    this.pinNames = reading.library.masters.map(() => undefined);
    this.wiring = new WiringParser(reading);
  }

  parseNet(): void {
    const { reading } = this;
    const { scanner } = reading;
    // This is no net, but an order to the router to join the ports of one pin.
    if (scanner.is('MUSTJOIN')) return scanner.skipPast(';');
    if (!this.netNames.add(scanner)) {
      const message = `There is already a net named ${quote(scanner.peek())}.`;
      reading.unresolved({ code: 'duplicate-name', message, remedy: 'Merge the two, or rename one.' });
      return scanner.skipPast(';');
    }
    const name = scanner.name('the name of a net');
    const net = reading.builder.addNet(name);
    reading.netItems.push(reading.itemStart);
    while (scanner.accept('(')) {
      this.parseConnection(name);
      if (scanner.accept('+')) scanner.expect('SYNTHESIZED');
      scanner.expect(')');
    }
    // A pin's own NET clause connects it, whether or not the net lists it.
    for (const port of reading.portsOfNet.get(name) ?? [])
      if (!this.connectedPorts.has(port)) this.addListedPort(port, name);
    this.parseClauses(net);
  }

  private parseClauses(net: number): void {
    const { reading } = this;
    const { scanner } = reading;
    const wires: number[] = [];
    while (scanner.accept('+')) {
      if (scanner.accept('USE')) {
        const use = parseUse(scanner);
        if (use !== NetUse.Signal) reading.netUses.set(net, use);
      } else if (scanner.accept('WEIGHT')) reading.netWeights.set(net, scanner.number('a weight', 0));
      else if (scanner.accept('NONDEFAULTRULE')) reading.netRules.set(net, parseRuleName(reading));
      else if (scanner.accept('SUBNET')) wires.push(...subnetWires(scanner));
      else if (startsWiring(scanner)) wires.push(scanner.start);
      scanner.skipClause();
    }
    // The rule that gives the wires their width may come after them.
    if (wires.length > 0) this.parseWires(net, wires);
    scanner.expect(';');
  }

  private parseWires(net: number, starts: readonly number[]): void {
    const { scanner, netRules, routes, fixedWiring } = this.reading;
    const end = scanner.start;
    for (const start of starts) {
      scanner.seek(start);
      const isFixed = scanner.is('FIXED') || scanner.is('COVER');
      scanner.advance();
      this.wiring.regular(isFixed ? fixedWiring : routes, net, netRules.get(net) ?? -1);
    }
    scanner.seek(end);
  }

  private parseConnection(net: string): void {
    const { reading } = this;
    const { scanner } = reading;
    if (scanner.accept('*')) {
      reading.wildcardNets.push(reading.netItems.length - 1);
      for (const cell of reading.componentsWhere(() => true)) this.addPin(cell);
      return scanner.advance();
    }
    const named = reading.components.find(scanner);
    const isPort = named === undefined && scanner.accept('PIN');
    const cell = isPort ? reading.pins.find(scanner) : named;
    if (cell === undefined) {
      if (scanner.atEnd()) throw scanner.expected('a name');
      const list = isPort ? 'PINS' : 'COMPONENTS';
      const message = `Net ${quote(net)} connects to ${quote(scanner.peek())}, which is not in ${list}.`;
      reading.unresolved({
        code: 'unknown-cell',
        message,
        remedy: `Correct the name, or add it to ${list}.`,
      });
    }
    if (!isPort) scanner.advance();
    if (cell !== undefined && cell >= 0) {
      if (isPort) this.addListedPort(cell, net);
      else if (!this.addPin(cell)) this.unknownPin(net, cell);
    }
    scanner.advance();
  }

  private addListedPort(cell: number, net: string): void {
    const { reading } = this;
    const stated = reading.portNets.get(cell) ?? net;
    if (plainName(stated) !== plainName(net)) {
      const message = `Net ${quote(net)} lists pin ${quote(reading.names[cell])}, but that pin says that it is on net ${quote(stated)}.`;
      reading.unresolved({ code: 'pin-on-two-nets', message, remedy: 'Make PINS and NETS agree.' });
      if (this.connectedPorts.has(cell)) return;
    }
    reading.portNets.set(cell, net);
    this.addPort(cell);
  }

  private addPort(cell: number): void {
    const declared = this.reading.ports.get(cell)?.direction as PinDirection;
    this.reading.builder.addPin({ cell, direction: directionInside(declared) });
    this.connectedPorts.add(cell);
  }

  /** Connects the pin that the scanner rests on, if the cell has it. */
  private addPin(cell: number): boolean {
    const { scanner, library, builder, masterOf } = this.reading;
    const master = masterOf.values[cell];
    const { pins } = library.masters[master];
    let masterPin = (this.pinNames[master] ??= new NameTable(pins.map(({ name }) => name))).find(scanner);
    if (masterPin < 0) {
      // The two files may differ in their bus characters, or in whether they escape them.
      const { start } = scanner;
      const wanted = plainName(scanner.name('the name of a pin'));
      scanner.seek(start);
      masterPin = pins.findIndex(({ name }) => plainName(name) === wanted);
      if (masterPin < 0) return false;
    }
    const { dx, dy, direction } = pins[masterPin];
    builder.addPin({ cell, dx, dy, direction, masterPin });
    return true;
  }

  private unknownPin(net: string, cell: number): void {
    const { scanner, library, names, masterOf } = this.reading;
    const master = library.masters[masterOf.values[cell]].name;
    this.reading.unresolved({
      code: 'unknown-pin',
      message: `Net ${quote(net)} connects to pin ${quote(scanner.peek())} of ${quote(names[cell])}, but macro ${quote(master)} has no such pin.`,
      remedy: 'Correct the name, or give the LEF file that the design was made with.',
    });
  }
}

/** Where the wires of a subnet start. They have no "+" before them. */
function subnetWires(scanner: LefDefScanner): number[] {
  const starts: number[] = [];
  for (scanner.advance(); !scanner.atEnd() && !scanner.is('+') && !scanner.is(';'); scanner.advance())
    if (startsWiring(scanner)) starts.push(scanner.start);
  return starts;
}

/** Reads from after `+ USE`. Scan, reset, analog and tie nets are signals. */
export function parseUse(scanner: LefDefScanner): NetUse {
  if (scanner.accept('POWER')) return NetUse.Power;
  if (scanner.accept('GROUND')) return NetUse.Ground;
  return scanner.accept('CLOCK') ? NetUse.Clock : NetUse.Signal;
}

export function isSupply(use: number | undefined): boolean {
  return use === NetUse.Power || use === NetUse.Ground;
}

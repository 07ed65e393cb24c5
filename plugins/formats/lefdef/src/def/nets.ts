import { directionInside, plainName } from '@cellwright/model';
import type { PinDirection } from '@cellwright/model';
import { NameTable, quote } from '@cellwright/text';
import type { Reading } from './reading.js';

const WIRING = ['ROUTED', 'FIXED', 'COVER', 'NOSHIELD'];

export function parseNets(reading: Reading): void {
  const parser = new NetParser(reading);
  reading.section('NETS', () => parser.parseNet());
}

class NetParser {
  private readonly netNames = new NameTable();
  /** By master, made on first use. */
  private readonly pinNames: (NameTable | undefined)[];
  private readonly connectedPorts = new Set<number>();

  constructor(private readonly reading: Reading) {
    this.pinNames = reading.library.masters.map(() => undefined);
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
    while (scanner.accept('(')) {
      this.parseConnection(name);
      if (scanner.accept('+')) scanner.expect('SYNTHESIZED');
      scanner.expect(')');
    }
    // A pin's own NET clause connects it, whether or not the net lists it.
    for (const port of reading.portsOfNet.get(name) ?? [])
      if (!this.connectedPorts.has(port)) this.addPort(port);
    this.parseClauses(net);
  }

  private parseClauses(net: number): void {
    const { scanner, netWeights, routedNets } = this.reading;
    let [routed, supply] = [false, false];
    while (scanner.accept('+')) {
      if (scanner.accept('USE')) supply = scanner.is('POWER') || scanner.is('GROUND');
      else if (scanner.accept('WEIGHT')) netWeights.set(net, scanner.number('a weight', 0));
      else routed ||= WIRING.some((keyword) => scanner.is(keyword));
      scanner.skipClause();
    }
    scanner.expect(';');
    // Supplies reach cells through the rails, wherever the cells are.
    if (supply) netWeights.set(net, 0);
    if (routed) routedNets.push(net);
  }

  private parseConnection(net: string): void {
    const { reading } = this;
    const { scanner } = reading;
    if (scanner.accept('*')) {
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
      if (isPort) this.addPort(cell);
      else if (!this.addPin(cell)) this.unknownPin(net, cell);
    }
    scanner.advance();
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

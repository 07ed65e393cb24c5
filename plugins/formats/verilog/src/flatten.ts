import { Column, plainName } from '@cellwright/model';
import type { Library, Master } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { modelName } from './module.js';
import type { Connection, Instance, Module } from './module.js';
import { Signals } from './signals.js';
import type { Scope } from './signals.js';

/** A library cell somewhere in the hierarchy. */
export interface Leaf {
  readonly name: string;
  readonly master: number;
  readonly module: Module;
  readonly instance: Instance;
}

/** The library cells under a module, and the signal on each of their connected pins. */
export class FlatNetlist {
  readonly signals = new Signals();
  readonly top: Scope;
  readonly leaves: Leaf[] = [];
  readonly pinLeaf = new Column(Int32Array);
  readonly masterPin = new Column(Int32Array);
  readonly pinSignal = new Column(Int32Array);

  private readonly portsOf = new Map<Master, Map<string, number[]>>();
  private warnedOfWidth = false;

  constructor(
    top: Module,
    private readonly modules: ReadonlyMap<string, Module>,
    private readonly library: Library,
    private readonly masters: ReadonlyMap<string, number>,
    private readonly emit: Emit,
  ) {
    this.top = this.expand(top, '');
  }

  private expand(module: Module, prefix: string): Scope {
    const { signals } = this;
    const scope = signals.open(module, prefix);
    for (let at = 0; at < module.joined.length; at += 2)
      signals.join(signals.at(scope, module.joined[at]), signals.at(scope, module.joined[at + 1]));
    const names = new Set<string>();
    for (const instance of module.instances) {
      if (names.has(instance.name))
        refuse(scope, instance, 'duplicate-name', 'has the name of an earlier one', 'Rename one of the two.');
      names.add(instance.name);
      const child = this.modules.get(instance.type);
      // A module with ports and nothing in it is the stub of a cell that the library lacks.
      const isStub = child && child.instances.length + child.joined.length === 0 && child.ports.length > 0;
      if (child && !isStub)
        this.connectModule(scope, instance, this.expand(child, `${prefix}${modelName(instance.name)}/`));
      else this.addLeaf(scope, instance);
    }
    return scope;
  }

  private connectModule(scope: Scope, instance: Instance, inner: Scope): void {
    const { ports, wires } = inner.module;
    instance.connections.forEach((connection, position) => {
      const wire = wires.get(connection.port ?? ports[position]);
      if (!wire?.direction) return unknownPort(scope, instance, connection.port ?? `number ${position + 1}`);
      this.forEachBit(scope, instance, connection, wire.width, (signal, at) =>
        this.signals.join(signal, inner.first + wire.first + at),
      );
    });
  }

  private addLeaf(scope: Scope, instance: Instance): void {
    const master = this.masters.get(instance.type);
    if (master === undefined) {
      const cause = 'is neither a cell of the library nor a module with contents';
      const remedy = instance.type.startsWith('$')
        ? 'Map the design to the library first: in Yosys, dfflibmap and abc with -liberty.'
        : 'Give the LEF or Verilog file that defines it.';
      return refuse(scope, instance, 'unknown-master', cause, remedy);
    }
    const leaf =
      this.leaves.push({
        name: scope.prefix + modelName(instance.name),
        master,
        module: scope.module,
        instance,
      }) - 1;
    const ports = this.portsOfMaster(this.library.masters[master]);
    for (const connection of instance.connections) {
      if (connection.port === undefined) {
        const cause = 'is connected by position, and a library does not give the order of ports';
        return refuse(scope, instance, 'bad-port', cause, 'Connect by name, as in .A(n1).');
      }
      const pins = ports.get(connection.port);
      if (!pins && connection.bits.length > 0) unknownPort(scope, instance, connection.port);
      if (!pins) continue;
      this.forEachBit(scope, instance, connection, pins.length, (signal, at) => {
        this.pinLeaf.push(leaf);
        this.masterPin.push(pins[at]);
        this.pinSignal.push(signal);
      });
    }
  }

  /** Ports and values of different widths are aligned at the least significant bit. */
  private forEachBit(
    scope: Scope,
    instance: Instance,
    { port, bits }: Connection,
    width: number,
    visit: (signal: number, at: number) => void,
  ): void {
    if (bits.length > 0 && bits.length !== width && !this.warnedOfWidth) {
      this.warnedOfWidth = true;
      const message = `Port ${quote(port ?? '')} of ${quote(instance.name)} has ${width} bits and is given ${bits.length}. Only the low bits are connected.`;
      this.emit(scope.module.source.warning(instance.offset, message));
    }
    for (let at = 0; at < Math.min(width, bits.length); at++) {
      const signal = this.signals.at(scope, bits[at]);
      if (signal >= 0) visit(signal, at);
    }
  }

  /** The master's pins by port name. Pins `D[0]`, `D[1]`... are also the bus `D`, whose lowest index is least significant. */
  private portsOfMaster(master: Master): Map<string, number[]> {
    const known = this.portsOf.get(master);
    if (known) return known;
    const pins = master.pins.map(({ name }, pin) => {
      const [, bus, index = 0] = /^(.*)\[(\d+)\]$/.exec(plainName(name)) ?? [];
      return { name: plainName(name), pin, bus, index: Number(index) };
    });
    const ports = new Map<string, number[]>();
    for (const { name, pin, bus } of pins.sort((a, b) => a.index - b.index)) {
      ports.set(name, [pin]);
      if (bus !== undefined) ports.set(bus, [...(ports.get(bus) ?? []), pin]);
    }
    this.portsOf.set(master, ports);
    return ports;
  }
}

function unknownPort(scope: Scope, instance: Instance, port: string): never {
  const remedy = 'Correct the name, or give the library that the netlist was made with.';
  return refuse(scope, instance, 'unknown-pin', `has no port ${quote(port)}`, remedy);
}

export function refuse(
  { module }: Pick<Scope, 'module'>,
  instance: Instance,
  code: string,
  cause: string,
  remedy: string,
): never {
  const message = `Instance ${quote(instance.name)}, a ${quote(instance.type)}, ${cause}.`;
  throw module.source.error(instance.offset, { code, message, remedy });
}

import { Column, PinDirection } from '@cellwright/model';
import type { Library, Master } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { isSupplyPin } from './cell-ports.js';
import type { CellPorts } from './cell-ports.js';
import { modelName, ZERO } from './module.js';
import type { Connection, Instance, Module, ModulePort } from './module.js';
import { Signals } from './signals.js';
import type { Scope } from './signals.js';

/** A library cell somewhere in the hierarchy. */
export interface Leaf {
  readonly name: string;
  readonly master: number;
  readonly module: Module;
  readonly instance: Instance;
}

export interface FlatteningContext {
  readonly modules: ReadonlyMap<string, Module>;
  readonly library: Library;
  /** Indices into `library.masters`, by name. */
  readonly masters: ReadonlyMap<string, number>;
  readonly cellPorts: CellPorts;
  readonly emit: Emit;
}

/** A scope, and how many of its instances have been expanded. */
interface Frame {
  readonly scope: Scope;
  done: number;
}

/** The library cells under a module, and the signal on each of their connected pins. */
export class FlatNetlist {
  readonly signals = new Signals();
  readonly top: Scope;
  readonly leaves: Leaf[] = [];
  readonly pinLeaf = new Column(Int32Array);
  readonly masterPin = new Column(Int32Array);
  readonly pinSignal = new Column(Int32Array);
  /** Pairs of a signal, and the constant that it is unless something drives it. */
  readonly pulled: number[] = [];

  private readonly stack: Frame[] = [];
  private readonly portsOf = new Map<Module, Map<string | undefined, ModulePort>>();
  private readonly told = new Set<string>();

  constructor(
    top: Module,
    private readonly context: FlatteningContext,
  ) {
    this.top = this.open(top, '');
  }

  /** Expands up to this many more instances, depth first. False once there are none left. */
  expand(instances: number): boolean {
    const { stack } = this;
    for (let left = instances; left > 0 && stack.length > 0; left--) {
      const frame = stack[stack.length - 1];
      const instance = frame.scope.module.instances[frame.done++];
      if (instance) this.addInstance(frame.scope, instance);
      else stack.pop();
    }
    return stack.length > 0;
  }

  private open(module: Module, prefix: string): Scope {
    const { signals } = this;
    const scope = signals.open(module, prefix);
    if (!this.portsOf.has(module)) {
      requireUniqueNames(module);
      this.portsOf.set(module, new Map(module.ports.map((port) => [port.name, port])));
    }
    for (let at = 0; at < module.joined.length; at += 2)
      signals.join(signals.at(scope, module.joined[at]), signals.at(scope, module.joined[at + 1]));
    for (const bit of module.pulled) this.pulled.push(signals.at(scope, bit));
    this.stack.push({ scope, done: 0 });
    return scope;
  }

  private addInstance(scope: Scope, instance: Instance): void {
    const child = this.context.modules.get(instance.type);
    if (!child || isStub(child)) return this.addLeaf(scope, instance);
    const { signals } = this;
    const inner = this.open(child, `${scope.prefix}${modelName(instance.name)}/`);
    instance.connections.forEach((connection, position) => {
      const { port: name } = connection;
      const port = name === undefined ? child.ports[position] : this.portsOf.get(child)?.get(name);
      if (!port) return unknownPort(scope, instance, name ?? `number ${position + 1}`);
      const { bits, direction } = port;
      const outer = this.fitted(scope, instance, connection, bits.length, direction);
      // An output drives the bits that it is too narrow for as well, as in an assign.
      const beyond = direction === PinDirection.Output ? signals.at(inner, port.fill) : -1;
      outer.forEach((bit, at) =>
        signals.join(signals.at(scope, bit), at < bits.length ? signals.at(inner, bits[at]) : beyond),
      );
    });
  }

  private addLeaf(scope: Scope, instance: Instance): void {
    const { library, masters, cellPorts } = this.context;
    const index = masters.get(instance.type);
    if (index === undefined) {
      const cause = 'is neither a cell of the library nor a module with contents';
      const remedy = instance.type.startsWith('$')
        ? 'Map the design to the library first: in Yosys, dfflibmap and abc with -liberty.'
        : 'Give the LEF or Verilog file that defines it.';
      return refuse(scope, instance, 'unknown-master', cause, remedy);
    }
    const name = scope.prefix + modelName(instance.name);
    this.leaves.push({ name, master: index, module: scope.module, instance });
    const master = library.masters[index];
    instance.connections.forEach((connection, position) => {
      const port = connection.port ?? cellPorts.nameAt(master, position);
      if (port !== undefined) return this.connectLeaf(scope, instance, master, port, connection);
      const cause = 'is connected by position, and no file gives the order of its ports';
      refuse(
        scope,
        instance,
        'bad-port',
        cause,
        "Connect by name, as in .A(n1), or give the cell's Verilog model too.",
      );
    });
  }

  private connectLeaf(
    scope: Scope,
    instance: Instance,
    master: Master,
    name: string,
    connection: Connection,
  ): void {
    if (connection.bits.length === 0) return;
    const { signals } = this;
    const port = this.context.cellPorts.find(master, name);
    if (!port && isWellPin(instance, master, connection)) return;
    const { pins, isGuessed } = port ?? unknownPort(scope, instance, name);
    if (isGuessed && this.isFirst('order')) {
      const message = `No file gives the range of bus ${quote(name)} of ${quote(master.name)}. It and any like it are taken to be [n:0]; a Liberty file or a Verilog model of the cell would settle it.`;
      this.context.emit({ type: 'note', message });
    }
    const { direction } = master.pins[pins[0]];
    this.fitted(scope, instance, connection, pins.length, direction).forEach((bit, at) => {
      const signal = signals.at(scope, bit);
      if (at >= pins.length && direction === PinDirection.Output)
        signals.join(signal, signals.at(scope, ZERO));
      if (signal < 0 || !(pins[at] >= 0)) return;
      this.pinLeaf.push(this.leaves.length - 1);
      this.masterPin.push(pins[at]);
      this.pinSignal.push(signal);
    });
  }

  /** The bits that a port of this width gets. They are aligned at the right, and an input's are extended. */
  private fitted(
    scope: Scope,
    { name, array, offset }: Instance,
    { port, bits, fill, isUnsized }: Connection,
    width: number,
    direction: PinDirection | undefined,
  ): readonly number[] {
    if (bits.length === width || bits.length === 0) return bits;
    if (array && bits.length === width * array.count)
      return bits.slice(array.place * width, (array.place + 1) * width);
    if (!isUnsized && this.isFirst('width')) {
      const message = `Port ${quote(port ?? '')} of ${quote(name)} has ${width} bits and is given ${bits.length}. They are aligned at the right, as Verilog has it.`;
      this.context.emit(scope.module.source.warning(offset, message));
    }
    const isExtended = direction === PinDirection.Input || isUnsized;
    return isExtended ? Array.from({ length: width }, (_, at) => bits[at] ?? fill) : bits;
  }

  private isFirst(topic: string): boolean {
    return this.told.size < this.told.add(topic).size;
  }
}

/** A module with ports and nothing in it is the stub of a cell that the library lacks. */
function isStub({ instances, joined, pulled, ports }: Module): boolean {
  if (instances.length + joined.length + pulled.length > 0 || ports.length === 0) return false;
  // Two ports on one wire join what they are connected to.
  const bits = ports.flatMap((port) => port.bits);
  return new Set(bits).size === bits.length;
}

/** Some LEFs leave out the pins of the wells. A netlist puts those on the same wires as the cell's rails. */
function isWellPin({ connections }: Instance, { pins }: Master, { bits }: Connection): boolean {
  const isRail = (name?: string): boolean => pins.some((pin) => pin.name === name && isSupplyPin(pin));
  return bits.length === 1 && connections.some((other) => other.bits[0] === bits[0] && isRail(other.port));
}

function requireUniqueNames(module: Module): void {
  const names = new Set<string>();
  for (const instance of module.instances) {
    if (names.has(instance.name))
      refuse(
        { module },
        instance,
        'duplicate-name',
        'has the name of an earlier one',
        'Rename one of the two.',
      );
    names.add(instance.name);
    const ports = new Set<string>();
    for (const { port } of instance.connections) {
      if (port === undefined || ports.size < ports.add(port).size) continue;
      refuse(
        { module },
        instance,
        'bad-port',
        `has port ${quote(port)} connected twice`,
        'Remove one of the two.',
      );
    }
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

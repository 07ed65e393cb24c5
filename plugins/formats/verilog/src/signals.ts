import { Column, firstIndex } from '@cellwright/model';
import { bitName, wireOf, ZERO } from './module.js';
import type { Module, Wire } from './module.js';

/** One instance of a module, whose bits are the signals from `first` on. */
export interface Scope {
  readonly module: Module;
  /** The path of instance names, with a final slash unless it is empty. */
  readonly prefix: string;
  readonly first: number;
}

/** Signals 0 and 1 are the constants. */
export const CONSTANTS = 2;

/** The bits of the flattened design, and which of them are one net (union-find). */
export class Signals {
  /** Whether something joins 0 to 1. They stay two nets all the same. */
  shortsConstants = false;
  private readonly parent = new Column(Int32Array);
  private readonly scopes: Scope[] = [];
  private readonly wiresOf = new Map<Module, Wire[]>();

  constructor() {
    for (let signal = 0; signal < CONSTANTS; signal++) this.parent.push(signal);
  }

  get count(): number {
    return this.parent.length;
  }

  open(module: Module, prefix: string): Scope {
    const scope = { module, prefix, first: this.count };
    this.scopes.push(scope);
    for (let bit = 0; bit < module.bitCount; bit++) this.parent.push(this.count);
    return scope;
  }

  /** The signal of a bit of the scope's module; -1 for x and z. */
  at({ first }: Scope, bit: number): number {
    return bit >= 0 ? first + bit : ZERO - bit < CONSTANTS ? ZERO - bit : -1;
  }

  /** The lowest signal stands for a net, so the net is named as in the outermost module that it reaches. */
  join(a: number, b: number): void {
    if (a < 0 || b < 0) return;
    const [rootA, rootB] = [this.root(a), this.root(b)];
    if (rootA + rootB === 1) this.shortsConstants = true;
    else this.parent.values[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }

  root(signal: number): number {
    const parent = this.parent.values;
    let at = signal;
    while (parent[at] !== at) at = parent[at] = parent[parent[at]];
    return at;
  }

  name(signal: number): string {
    const { scopes, wiresOf } = this;
    if (signal < CONSTANTS) {
      let name = signal === 0 ? 'zero_' : 'one_';
      while (scopes[0].module.wires.has(name)) name += '_';
      return name;
    }
    const { module, prefix, first } =
      scopes[firstIndex(scopes.length, (at) => scopes[at].first > signal) - 1];
    const wires = wiresOf.get(module) ?? [...module.wires.values()];
    wiresOf.set(module, wires);
    const wire = wireOf(wires, signal - first);
    return prefix + bitName(wire, signal - first - wire.first);
  }
}

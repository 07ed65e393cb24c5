import { quote } from '@cellwright/text';
import { itemsOf, Mistake } from '../values.js';
import type { Item, Value } from '../values.js';

interface Frame {
  /** An element of an array is a variable named like `array(index)`. */
  readonly values: Map<string, Value>;
  readonly globals: Set<string>;
}

const newFrame = (): Frame => ({ values: new Map(), globals: new Set() });

/** The global variables, and those of the procedure that is running. */
export class Variables {
  private readonly global = newFrame();
  private frame = this.global;
  /** Lists that only their variable holds, and which may therefore grow in place. */
  private readonly unshared = new WeakSet<readonly Item[]>();

  /** `environment` stands in for the real one, which is never read. */
  constructor(environment: Readonly<Record<string, string | number>>) {
    for (const [name, value] of Object.entries(environment))
      this.global.values.set(`env(${name})`, String(value));
  }

  has(name: string): boolean {
    const { values, key } = this.place(name);
    return values.has(key);
  }

  get(name: string): Value {
    const { values, key } = this.place(name);
    const value = values.get(key);
    if (typeof value === 'object') this.unshared.delete(value);
    if (value !== undefined) return value;
    const outside = /^env\((.*)\)$/.exec(key)?.[1];
    const remedy =
      outside === undefined
        ? 'Give it a value with "set" above this line.'
        : `The environment is not read. Give the value with --set sdc.env.${outside}=VALUE.`;
    throw new Mistake('unknown-variable', `The variable ${quote(name)} has no value.`, remedy);
  }

  set(name: string, value: Value): void {
    const { values, key } = this.place(name);
    if (typeof value === 'object') this.unshared.delete(value);
    values.set(key, value);
  }

  unset(name: string): void {
    const { values, key } = this.place(name);
    values.delete(key);
    for (const index of this.indices(name)) values.delete(`${key}(${index})`);
  }

  append(name: string, items: readonly Item[]): readonly Item[] {
    const { values, key } = this.place(name);
    const old = values.get(key) ?? [];
    const list = typeof old === 'object' && this.unshared.has(old) ? (old as Item[]) : [...itemsOf(old)];
    for (const item of items) list.push(item);
    this.unshared.add(list);
    values.set(key, list);
    return list;
  }

  /** Of an array. */
  indices(name: string): string[] {
    const { values, key } = this.place(name);
    return [...values.keys()]
      .filter((other) => other.startsWith(`${key}(`))
      .map((other) => other.slice(key.length + 1, -1));
  }

  get count(): number {
    return this.frame.values.size + this.global.values.size;
  }

  makeGlobal(name: string): void {
    this.frame.globals.add(name);
  }

  /** Runs a procedure's body among variables of its own. */
  local<Result>(run: () => Result): Result {
    const outer = this.frame;
    this.frame = newFrame();
    try {
      return run();
    } finally {
      this.frame = outer;
    }
  }

  private place(name: string): { values: Frame['values']; key: string } {
    if (name.startsWith('::')) return { values: this.global.values, key: name.slice(2) };
    const { globals } = this.frame;
    const isGlobal = globals.size > 0 && globals.has(name.split('(', 1)[0]);
    return { values: (isGlobal ? this.global : this.frame).values, key: name };
  }
}

import { distinctNames } from '@cellwright/model';
import type { MaskCall, MaskShape, MaskSymbol } from '@cellwright/model';
import { LIMITS, quote } from '@cellwright/text';
import type { Emit, Source } from '@cellwright/text';

/** A call as it is written: `symbol` is the file's number, and `offset` is where the command starts. */
export interface WrittenCall extends MaskCall {
  readonly offset: number;
}

export interface Definition {
  name: string;
  readonly shapes: MaskShape[];
  readonly calls: WrittenCall[];
}

/**
 * Binds calls to symbols. A number means what it does when a call outside all definitions comes to it, so a
 * definition may call one that follows it, and numbers may be deleted and used again.
 */
export class SymbolTable {
  /** What stands outside all definitions. */
  readonly top: Definition;
  private readonly topCalls: MaskCall[] = [];
  private readonly definitions = new Map<number, Definition>();
  private readonly symbols: MaskSymbol[] = [];
  private readonly depths: number[] = [];
  /** Indices into `symbols`: under the numbers as they now stand, and the last that each definition had. */
  private readonly bound = new Map<Definition, number>();
  private readonly earlier = new Map<Definition, number>();

  constructor(
    private readonly source: Source,
    name: string,
    private readonly emit: Emit,
  ) {
    this.top = { name, shapes: [], calls: [] };
  }

  define(number: number, offset: number): Definition {
    if (this.definitions.has(number)) {
      this.emit(this.source.warning(offset, `Symbol ${number} is defined again; later calls get this one.`));
      this.settle();
    }
    const definition = { name: `S${number}`, shapes: [], calls: [] };
    this.definitions.set(number, definition);
    return definition;
  }

  deleteFrom(least: number): void {
    this.settle();
    for (const number of this.definitions.keys()) if (number >= least) this.definitions.delete(number);
  }

  /** All symbols with the chip last. Those that nothing calls are kept. */
  finish(): MaskSymbol[] {
    const { symbols, top, topCalls } = this;
    this.settle();
    for (const definition of this.definitions.values()) this.bind(definition, []);
    const [only] = topCalls;
    const isPlain = only && only.angle === 0 && !only.mirror && only.x === 0 && only.y === 0;
    const called = new Set(symbols.flatMap(({ calls }) => calls.map(({ symbol }) => symbol)));
    let chip: MaskSymbol = { ...top, calls: topCalls };
    if (top.shapes.length === 0 && topCalls.length === 1 && isPlain && !called.has(only.symbol))
      chip = this.takeOut(only.symbol);
    else if (top.shapes.length + topCalls.length === 0 && symbols.length > 0) {
      const several = symbols.length - called.size > 1;
      chip = this.takeOut(symbols.length - 1);
      const message = `Nothing is called outside the definitions, so the last, ${quote(chip.name)}, is shown.`;
      if (several) this.emit({ type: 'warning', file: this.source.path, message });
    }
    const all = [...symbols, chip];
    return distinctNames(all.map(({ name }) => name)).map((name, index) => ({ ...all[index], name }));
  }

  /** Removes a symbol that no other calls. */
  private takeOut(index: number): MaskSymbol {
    const { symbols } = this;
    const [taken] = symbols.splice(index, 1);
    for (let later = index; later < symbols.length; later++) {
      const calls = symbols[later].calls.map((call) => ({
        ...call,
        symbol: call.symbol - Number(call.symbol > index),
      }));
      symbols[later] = { ...symbols[later], calls };
    }
    return taken;
  }

  /** Binds the outermost calls so far, before their numbers change meaning. */
  private settle(): void {
    for (const call of this.top.calls.splice(0)) this.topCalls.push(this.bindCall(call, []));
    this.bound.clear();
  }

  private bindCall({ offset, ...call }: WrittenCall, callers: readonly Definition[]): MaskCall {
    const refuse = (code: string, cause: string, remedy: string): Error =>
      this.source.error(offset, { code, message: `Symbol ${call.symbol} ${cause}.`, remedy });
    const definition = this.definitions.get(call.symbol);
    if (!definition) throw refuse('unknown-symbol', 'is called but not defined', 'Add its DS ... DF.');
    if (callers.includes(definition)) throw refuse('recursive-symbol', 'calls itself', 'Remove the call.');
    const symbol = callers.length < LIMITS.nesting ? this.bind(definition, callers) : undefined;
    if (symbol === undefined || this.depths[symbol] > LIMITS.nesting)
      throw refuse('nested-too-deeply', `is in a chain of over ${LIMITS.nesting} calls`, 'Flatten some.');
    return { ...call, symbol };
  }

  private bind(definition: Definition, callers: readonly Definition[]): number {
    const { symbols, depths } = this;
    let index = this.bound.get(definition);
    if (index !== undefined) return index;
    const chain = [...callers, definition];
    const calls = definition.calls.map((call) => this.bindCall(call, chain));
    index = this.earlier.get(definition);
    const before = index === undefined ? undefined : symbols[index].calls;
    if (index === undefined || calls.some(({ symbol }, at) => symbol !== before?.[at].symbol)) {
      index = symbols.push({ ...definition, calls }) - 1;
      depths.push(1 + calls.reduce((most, { symbol }) => Math.max(most, depths[symbol]), 0));
    }
    this.bound.set(definition, index);
    this.earlier.set(definition, index);
    return index;
  }
}

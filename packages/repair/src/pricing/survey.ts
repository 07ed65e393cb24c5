import { lookUp, TRANSITIONS } from '@cellwright/model';
import type { PinLimits, PortDriver, TimingConstraints } from '@cellwright/model';
import type { CellType } from '../cell-type.js';
import type { Workbench } from '../workbench.js';

/** A cell that drives data. `pins` holds the editor's pin for each slot of the type, or -1. */
export interface Gate {
  readonly cell: number;
  readonly type: CellType;
  readonly pins: readonly number[];
}

/** What a repair aims for. */
export interface Goals {
  /** The slack that counts as none, in nanoseconds. */
  readonly margin: number;
  /** The share of each limit on slew and capacitance that may be used. */
  readonly limitShare: number;
  /** Beside the library's and the constraints'. */
  readonly maxFanout: number;
  /** From a driver to its farthest sink, in design units. */
  readonly maxReach: number;
}

/** The timer's answers for the whole design at one moment, in arrays that a pass may update as it edits. */
export class Survey {
  /** Each comes after those that drive it, but for loops. */
  readonly gates: Gate[];
  readonly gateOf: (Gate | undefined)[] = [];
  /** By net: its one driver, or -1 if it has none, has several or carries a clock. */
  readonly driver: Int32Array;
  /** By 2 × net + transition. */
  readonly load: Float64Array;
  /** By 2 × pin + transition. Slacks are less the margin, and a signal that never comes arrives at -Infinity. */
  readonly slew: Float64Array;
  readonly arrival: Float64Array;
  readonly slack: Float64Array;
  private readonly knownLimits: (PinLimits | undefined)[];

  constructor(
    readonly bench: Workbench,
    readonly goals: Goals,
    private readonly constraints: TimingConstraints | undefined,
  ) {
    const { editor, timer } = bench;
    this.driver = new Int32Array(editor.count('net')).fill(-1);
    this.load = new Float64Array(2 * editor.count('net'));
    this.slew = new Float64Array(2 * editor.count('pin'));
    this.arrival = new Float64Array(2 * editor.count('pin')).fill(-Infinity);
    this.slack = new Float64Array(2 * editor.count('pin')).fill(Infinity);
    this.knownLimits = new Array(editor.count('pin'));
    const clockNets = new Set<number>();
    for (const net of bench.all('net')) {
      if (bench.carriesClock(net)) clockNets.add(net);
      else this.driver[net] = bench.driverOf(net) ?? -1;
      for (const transition of TRANSITIONS) {
        this.load[2 * net + transition] = timer.load(net, transition);
        for (const pin of editor.pinsOfNet(net)) {
          const arrival = timer.arrival('setup', pin, transition);
          this.slew[2 * pin + transition] = timer.slew(pin, transition) || 0;
          if (!Number.isNaN(arrival)) this.arrival[2 * pin + transition] = arrival;
          this.slack[2 * pin + transition] = timer.slack('setup', pin, transition) - goals.margin;
        }
      }
    }
    for (const cell of bench.all('cell')) {
      const type = bench.typeOf(cell);
      if (!type) continue;
      const pins = bench.pinsOf(cell, type);
      const drivesClock = type.outputs.some(
        (slot) => pins[slot] >= 0 && clockNets.has(bench.netOf(pins[slot])),
      );
      if (!drivesClock && type.outputs.length > 0) this.gateOf[cell] = { cell, type, pins };
    }
    this.gates = this.inOrder();
  }

  worstSlack(pin: number): number {
    return Math.min(this.slack[2 * pin], this.slack[2 * pin + 1]);
  }

  /** The timer's, which a sweep asks for many times. */
  limits(pin: number): PinLimits {
    return (this.knownLimits[pin] ??= this.bench.timer.limits(pin));
  }

  /** The gate that drives the net. */
  gateOn(net: number): Gate | undefined {
    return this.driver[net] >= 0 ? this.gateOf[this.bench.cellOf(this.driver[net])] : undefined;
  }

  /** In kilohms: what the constraints put behind an input port. */
  portResistance(pin: number): number {
    const drivers = this.constraints?.ports.get(this.bench.cellOf(pin))?.driver ?? [];
    const load = this.load[2 * this.bench.netOf(pin)] || 0.01;
    return Math.max(0, ...drivers.map((driver) => (driver ? resistanceOf(driver, load) : 0)));
  }

  private inOrder(): Gate[] {
    const waiting = new Int32Array(this.gateOf.length);
    const followers: number[][] = [];
    for (const gate of this.gateOf) {
      if (!gate || gate.type.timing.storage) continue;
      for (const slot of gate.type.inputs) {
        const before = gate.pins[slot] >= 0 && this.gateOn(this.bench.netOf(gate.pins[slot]));
        if (!before || !startsArc(gate.type, slot)) continue;
        waiting[gate.cell]++;
        (followers[before.cell] ??= []).push(gate.cell);
      }
    }
    const gates = this.gateOf.filter((gate) => gate !== undefined);
    const order = gates.filter(({ cell }) => waiting[cell] === 0);
    for (const { cell } of order)
      for (const next of followers[cell] ?? [])
        if (--waiting[next] === 0) order.push(this.gateOf[next] as Gate);
    return order.concat(gates.filter(({ cell }) => waiting[cell] > 0));
  }
}

function startsArc({ pins, outputs }: CellType, slot: number): boolean {
  return outputs.some((output) => pins[output].ways.some((arcs) => arcs.some(({ from }) => from === slot)));
}

function resistanceOf(driver: PortDriver, load: number): number {
  if ('resistance' in driver) return driver.resistance;
  const tables = driver.arcs.flatMap(({ models }) => models.flatMap((model) => model?.delay ?? []));
  return Math.max(0, ...tables.map((table) => (lookUp(table, 0, 2 * load) - lookUp(table, 0, load)) / load));
}

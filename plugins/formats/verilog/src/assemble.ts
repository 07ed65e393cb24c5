import {
  directionInside,
  evenHalo,
  groupByKey,
  instanceSpec,
  NetUse,
  PinDirection,
  portSpec,
  siteWithoutRows,
} from '@cellwright/model';
import type { Design, DesignBuilder, PinSpec, PlacedDesign, Port } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { isSupplyPin } from './cell-ports.js';
import { refuse } from './flatten.js';
import type { FlatNetlist } from './flatten.js';
import { builderWithCellsOf, matchCells, withNetsOf } from './floorplan.js';
import { portBitsOf } from './interface.js';
import { modelName } from './module.js';
import { CONSTANTS } from './signals.js';

/** Lays the netlist over what earlier readers made: a library, and perhaps a floorplan with some cells and ports. */
export function assemble(flat: FlatNetlist, floorplan: PlacedDesign, emit: Emit): PlacedDesign {
  const assembly = new Assembly(flat, floorplan, emit);
  assembly.addCells();
  assembly.addPorts();
  assembly.pullUndriven();
  assembly.addNets();
  assembly.addSparePorts();
  const layout = assembly.build();
  const stray = siteWithoutRows(layout.design);
  if (stray) emit({ type: 'warning', message: stray, caveat: true });
  return layout;
}

class Assembly {
  private readonly given: Design;
  private readonly builder: DesignBuilder;
  private readonly ports: Map<number, Port>;
  /** Every pin that is on a net, and the signal that it is on. */
  private readonly pins: PinSpec[] = [];
  private readonly pinSignals: number[] = [];
  /** The signals that feed cells' supply pins. Those pins are reached through the rails, so they are no pins here. */
  private readonly supplies = new Map<number, NetUse>();
  /** By signal, the port that its net is named after. */
  private readonly namesakes = new Map<number, string>();
  private readonly matchedPorts = new Set<number>();
  private readonly netNames = new Set<string>();
  private readonly netUses: number[] = [];

  constructor(
    private readonly flat: FlatNetlist,
    floorplan: PlacedDesign,
    private readonly emit: Emit,
  ) {
    this.given = floorplan.design;
    this.builder = builderWithCellsOf(floorplan);
    this.ports = new Map(floorplan.design.ports);
  }

  addCells(): void {
    const { flat, given, builder } = this;
    const names = flat.leaves.map(({ name }) => name);
    const cellOf = matchCells(given, names, false).map((cell, at) => {
      const leaf = flat.leaves[at];
      if (cell < 0) return builder.addCell(instanceSpec(given.library, leaf.master, leaf.name));
      if (given.cells.master[cell] === leaf.master) return cell;
      const cause = 'is of another type in the floorplan';
      return refuse(leaf, leaf.instance, 'master-mismatch', cause, 'Make the two files agree.');
    });
    const supplyOfPin = new Map<string, number>();
    let splitPin: string | undefined;
    for (let at = 0; at < flat.pinLeaf.length; at++) {
      const leaf = flat.pinLeaf.values[at];
      const masterPin = flat.masterPin.values[at];
      const { name, dx, dy, direction, use } =
        given.library.masters[flat.leaves[leaf].master].pins[masterPin];
      const signal = flat.signals.root(flat.pinSignal.values[at]);
      if (use !== 'power' && use !== 'ground') {
        this.addPin(signal, { cell: cellOf[leaf], dx, dy, direction, masterPin });
      } else if (signal >= CONSTANTS) {
        this.supplies.set(signal, use === 'power' ? NetUse.Power : NetUse.Ground);
        if ((supplyOfPin.get(name) ?? signal) !== signal) splitPin ??= name;
        supplyOfPin.set(name, signal);
      }
    }
    if (splitPin !== undefined)
      this.warn(
        `The cells' pins ${quote(splitPin)} are on several supplies, and the design does not keep which is on which.`,
        true,
      );
  }

  /** A supply's port is the power planner's, unless a signal pin or another kind of port hangs on it. */
  addPorts(): void {
    const { given, builder, ports, namesakes } = this;
    const { signals, top } = this.flat;
    const loaded = new Uint8Array(signals.count);
    for (const signal of this.pinSignals) loaded[signal] = 1;
    const supplyNames = supplyNamesOf(given);
    const bits = portBitsOf(top.module)
      .flat()
      .map((port) => ({ ...port, signal: signals.root(signals.at(top, port.bit)) }));
    for (const { direction, signal } of bits) if (direction === PinDirection.Output) loaded[signal] = 1;
    const found = matchCells(
      given,
      bits.map(({ name }) => name),
      true,
    );
    bits.forEach(({ name, direction, signal, isSupply }, at) => {
      this.matchedPorts.add(found[at]);
      const special = ports.get(found[at])?.specialNet;
      // It names the net all the same, and a net with the name of a special net is part of it.
      if (special !== undefined && signal >= CONSTANTS) namesakes.set(signal, special);
      const feedsOnlyRails = !loaded[signal] && (this.supplies.has(signal) || supplyNames.has(name));
      if (special !== undefined || (isSupply && direction !== PinDirection.Output) || feedsOnlyRails) return;
      const cell = found[at] < 0 ? builder.addCell(portSpec(name)) : found[at];
      ports.set(cell, { direction, shapes: ports.get(cell)?.shapes ?? [] });
      const isInput = direction === PinDirection.Input;
      if (!namesakes.has(signal) || isInput) namesakes.set(signal, name);
      this.addPin(signal, { cell, direction: directionInside(direction) });
    });
  }

  pullUndriven(): void {
    const { signals, pulled } = this.flat;
    if (pulled.length === 0) return;
    const driven = new Set(
      this.pinSignals.filter((_, pin) => this.pins[pin].direction !== PinDirection.Input),
    );
    for (let at = 0; at < pulled.length; at += 2) {
      const signal = signals.root(pulled[at]);
      if (signal >= CONSTANTS && !driven.has(signal)) signals.join(signal, pulled[at + 1]);
    }
  }

  addNets(): void {
    const { signals } = this.flat;
    const roots = Int32Array.from(this.pinSignals, (signal) => signals.root(signal));
    const { start, items } = groupByKey(roots, signals.count);
    for (let root = 0; root < signals.count; root++) {
      if (start[root] === start[root + 1]) continue;
      // A constant keeps its own name, by which later stages know it.
      const isConstant = root < CONSTANTS;
      const name = (isConstant ? undefined : this.namesakes.get(root)) ?? signals.name(root);
      const use = this.supplies.get(root) ?? NetUse.Signal;
      this.builder.addNet(name, isConstant || use !== NetUse.Signal ? 0 : 1);
      if (this.given.ports?.size) this.netNames.add(name);
      this.netUses.push(use);
      for (const pin of items.subarray(start[root], start[root + 1])) this.builder.addPin(this.pins[pin]);
      if (isConstant)
        this.warn(
          `Net ${quote(name)} stands for the constant ${root}, and nothing drives it until the stage tie-cells has run, as it does in tapeout.`,
        );
    }
    if (signals.shortsConstants)
      this.warn('A wire is tied to both 0 and 1. It is taken to be the first of them.', true);
  }

  /** A port that only the floorplan has gets a net to itself. */
  addSparePorts(): void {
    const { given, builder, netNames } = this;
    const spare = [...(given.ports ?? [])].filter(
      ([cell, port]) => !this.matchedPorts.has(cell) && port.specialNet === undefined,
    );
    for (const [cell, { direction }] of spare) {
      let name = given.cells.names[cell];
      while (netNames.has(name)) name += '_open';
      netNames.add(name);
      builder.addNet(name);
      builder.addPin({ cell, direction: directionInside(direction) });
    }
    if (spare.length > 0)
      this.warn(
        `The module lacks ${spare.length} of the floorplan's ports, such as ${quote(given.cells.names[spare[0][0]])}. They are connected to nothing.`,
      );
  }

  build(): PlacedDesign {
    const name = modelName(this.flat.top.module.name);
    const { design, placement } = this.builder.build({ ...this.given, name, ports: this.ports });
    const halos = new Map(design.halos);
    for (let cell = this.given.cells.count; cell < design.cells.count; cell++) {
      const width = design.library.masters[design.cells.master[cell]]?.halo;
      if (width) halos.set(cell, evenHalo(width));
    }
    const use = new Uint8Array(design.nets.count);
    use.set(this.netUses);
    const nets = use.some(Boolean) ? { ...design.nets, use } : design.nets;
    return { design: withNetsOf(this.given, { ...design, nets, halos }), placement };
  }

  private addPin(signal: number, pin: PinSpec): void {
    this.pins.push(pin);
    this.pinSignals.push(signal);
  }

  private warn(message: string, caveat = false): void {
    const { source, offset } = this.flat.top.module;
    this.emit({ ...source.warning(offset, message), ...(caveat && { caveat }) });
  }
}

/** The floorplan's special nets, and the supply pins of the library. */
function supplyNamesOf({ special, library }: Design): Set<string> {
  const pins = library.masters.flatMap((master) => master.pins);
  const supplies = pins.filter(isSupplyPin);
  return new Set([...(special?.nets ?? []), ...supplies].map(({ name }) => name));
}

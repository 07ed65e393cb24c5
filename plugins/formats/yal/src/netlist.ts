import type { CellwrightError } from '@cellwright/kernel';
import { CellKind, DesignBuilder, PinDirection } from '@cellwright/model';
import type { Master, PinSpec } from '@cellwright/model';
import { quote } from '@cellwright/text';
import type { Emit } from '@cellwright/text';
import { directionOf, masterOf, terminalsByPin, widestTerminal } from './library.js';
import { isBond } from './modules.js';
import type { Instance, Module, Terminal } from './modules.js';

/** A cell of the ring, with the terminal of the chip that says where it goes. */
export interface Pad {
  readonly cell: number;
  readonly terminal?: Terminal;
}

export interface Netlist {
  readonly chip: Module;
  readonly builder: DesignBuilder;
  readonly masters: readonly Master[];
  /** The module behind each master; those of bare ports come after them. */
  readonly library: readonly Module[];
  readonly pads: readonly Pad[];
}

const CELL_KINDS: Partial<Record<Master['kind'], CellKind>> = { pad: CellKind.Port, block: CellKind.Macro };

export function buildNetlist(modules: readonly Module[], pinOffsets: boolean, emit: Emit): Netlist {
  const chip = findChip(modules);
  const library = modules.filter((module) => module !== chip);
  const indexOf = indexModules(library);
  const widest = widestTerminal(library);
  if (widest < Infinity) {
    const message = `Terminals of different pins would touch at the width that they state, so they are taken to be ${widest} wide.`;
    emit({ type: 'warning', file: chip.source.path, message });
  }
  const masters = library.map((module) => masterOf(module, widest));
  const bondPins = library.map((module) => terminalsByPin(module).map((pin) => pin.some(isBond)));
  const builder = new DesignBuilder();
  const nets = new Map<string, PinSpec[]>();
  const connect = (signal: string, pin: PinSpec): void => {
    if (!nets.get(signal)?.push(pin)) nets.set(signal, [pin]);
  };
  const pads = new Map<number, Pad>();
  const bonded = new Map<string, number[]>();
  let short: Instance | undefined;

  for (const instance of chip.network) {
    const index = indexOf.get(instance.module);
    if (index === undefined) throw unknownModule(chip, instance);
    if (builder.findCell(instance.name) !== undefined) throw secondInstance(chip, instance);
    const master = masters[index];
    const { width, height, symmetry } = master;
    const [kind, fixed] = [CELL_KINDS[master.kind], master.kind === 'pad'];
    const cell = builder.addCell({
      name: instance.name,
      width,
      height,
      symmetry,
      kind,
      fixed,
      master: index,
    });
    if (fixed) pads.set(cell, { cell });
    const pins = pinsInOrder(chip, instance, master);
    if (pins.length > instance.signals.length) short ??= instance;
    instance.signals.forEach((signal, at) => {
      const { dx, dy, direction } = master.pins[pins[at]];
      connect(signal, { cell, direction, masterPin: pins[at], ...(pinOffsets && { dx, dy }) });
      if (fixed && bondPins[index][pins[at]] && !bonded.get(signal)?.push(cell)) bonded.set(signal, [cell]);
    });
  }
  if (short) {
    const message = `Instance ${quote(short.name)} has fewer signals than pins. The last pins of such instances stay open.`;
    emit(chip.source.warning(short.offset, message));
  }

  for (const terminal of chip.terminals) {
    let cell = bonded.get(terminal.name)?.shift();
    if (cell === undefined) {
      cell = addPort(builder, masters, terminal);
      connect(terminal.name, { cell, masterPin: 0, direction: portDirection(terminal) });
    }
    pads.set(cell, { cell, terminal });
  }

  for (const [name, pins] of nets) {
    if (pins.length < 2) continue;
    builder.addNet(name);
    for (const pin of pins) builder.addPin(pin);
  }
  return { chip, builder, masters, library, pads: [...pads.values()] };
}

/** The last PARENT. Earlier ones can be its blocks. */
function findChip(modules: readonly Module[]): Module {
  const chip = modules.findLast(({ type }) => type === 'PARENT');
  if (chip?.network.length) return chip;
  const { source, offset } = chip ?? modules[modules.length - 1];
  throw source.error(offset, {
    code: 'no-netlist',
    message: chip ? `Module ${quote(chip.name)} has no instances.` : 'No module is of TYPE PARENT.',
    remedy: 'Give a file that has a PARENT module with a NETWORK, together with its library.',
  });
}

function indexModules(library: readonly Module[]): Map<string, number> {
  const indexOf = new Map<string, number>();
  for (const { name, source, offset } of library) {
    if (indexOf.has(name)) {
      const message = `Module ${quote(name)} is defined twice.`;
      throw source.error(offset, { code: 'duplicate-module', message, remedy: 'Remove or rename one.' });
    }
    indexOf.set(name, indexOf.size);
  }
  return indexOf;
}

/** Signals go to pins in order. Feedthroughs are passed over, unless there is a signal for every pin. */
function pinsInOrder(chip: Module, instance: Instance, master: Master): number[] {
  const all = [...master.pins.keys()];
  if (instance.signals.length === all.length) return all;
  const wired = all.filter((pin) => master.pins[pin].use !== 'feedthrough');
  if (instance.signals.length <= wired.length) return wired;
  throw chip.source.error(instance.offset, {
    code: 'too-many-signals',
    message: `Instance ${quote(instance.name)} has ${instance.signals.length} signals, and ${quote(master.name)} has ${wired.length} pins.`,
    remedy: 'Give one signal a pin, and end the line with ";".',
  });
}

/** An input of the chip drives its net. */
function portDirection(terminal: Terminal): PinDirection {
  const direction = directionOf(terminal);
  if (direction === PinDirection.Inout) return direction;
  return direction === PinDirection.Input ? PinDirection.Output : PinDirection.Input;
}

/** A terminal of the chip without a pad cell is a point, with a master that keeps its layer and width. */
function addPort(builder: DesignBuilder, masters: Master[], terminal: Terminal): number {
  const { type, width, layer = 'METAL2' } = terminal;
  const masterName = `port ${type} ${width} ${layer}`;
  let master = masters.findLastIndex(({ name }) => name === masterName);
  if (master < 0) {
    const shapes = [{ layer, x0: -width / 2 || 0, y0: -width / 2 || 0, x1: width / 2, y1: width / 2 }];
    const use = type === 'PWR' ? 'power' : type === 'GND' ? 'ground' : 'signal';
    const pins = [{ name: 'port', direction: portDirection(terminal), use, dx: 0, dy: 0, shapes } as const];
    master = masters.length;
    masters.push({ name: masterName, kind: 'pad', width: 0, height: 0, symmetry: 0, pins, obstructions: [] });
  }
  let { name } = terminal;
  for (let copy = 2; builder.findCell(name) !== undefined; copy++) name = `${terminal.name}@${copy}`;
  return builder.addCell({
    name,
    width: 0,
    height: 0,
    kind: CellKind.Port,
    fixed: true,
    solid: false,
    master,
  });
}

function unknownModule(chip: Module, { name, module, offset }: Instance): CellwrightError {
  return chip.source.error(offset, {
    code: 'unknown-module',
    message: `Instance ${quote(name)} is of module ${quote(module)}, which is not defined.`,
    remedy: 'Correct the name, or also give the .yal file of the library.',
  });
}

function secondInstance(chip: Module, { name, offset }: Instance): CellwrightError {
  const message = `There are two instances named ${quote(name)}.`;
  return chip.source.error(offset, { code: 'duplicate-instance', message, remedy: 'Rename one.' });
}

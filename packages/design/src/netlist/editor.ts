import type { CellSpec, PinSpec, PlacedDesign } from '../builder.js';
import { CellKind, Fixity, NetUse } from '../design.js';
import type { Design, Port } from '../design.js';
import { directionInside, instanceSpec, portSpec } from '../instances.js';
import { PinDirection } from '../library.js';
import type { Master } from '../library.js';
import { MIRROR_X, Orientation } from '../orientation.js';
import type { Placement } from '../placement.js';
import { compareNetlists } from './compare.js';
import type { NetlistEdit } from './compare.js';
import { packNetlist } from './pack.js';
import { cellRecord, netRecord, pinRecord, Records } from './records.js';
import type { CellRecord, NetRecord, PinRecord } from './records.js';

interface RecordOf {
  cell: CellRecord;
  net: NetRecord;
  pin: PinRecord;
}

/** One record was added (no `before`), removed (no `after`) or replaced. Every edit is a few of these. */
export type EditStep = {
  [Part in keyof RecordOf]: {
    readonly part: Part;
    readonly index: number;
    readonly before?: RecordOf[Part];
    readonly after?: RecordOf[Part];
  };
}[keyof RecordOf];

export type CellPosition = Pick<CellSpec, 'x' | 'y' | 'orientation'>;

/** A stage that declares `changes: ['netlist']` can return this as it is. */
export interface EditedDesign extends PlacedDesign {
  readonly edit: NetlistEdit;
}

/**
 * Edits a netlist without touching the design that it was given. Until `commit`, cells, nets and pins keep their
 * indices, and new ones get the next. An edit that makes no sense throws a `RangeError` and changes nothing.
 */
export class NetlistEditor {
  private readonly records: { [Part in keyof RecordOf]: Records<RecordOf[Part]> };
  private readonly pinsByCell: Records<readonly number[]>;
  private readonly pinsByNet: Records<readonly number[]>;
  private readonly names: Record<'cell' | 'port' | 'net', Map<string, number>>;
  private readonly journal: EditStep[] = [];
  private readonly listeners: ((step: EditStep) => void)[] = [];
  private readonly serials = new Map<string, number>();

  constructor(
    readonly design: Design,
    readonly placement: Placement,
  ) {
    const { cells, nets, pins } = design;
    this.records = {
      cell: new Records(cells.count, (cell) => cellRecord({ design, placement }, cell)),
      net: new Records(nets.count, (net) => netRecord(design, net)),
      pin: new Records(pins.count, (pin) => pinRecord(design, pin)),
    };
    this.pinsByCell = new Records<readonly number[]>(cells.count, (cell) => [
      ...cells.pins.subarray(cells.pinStart[cell], cells.pinStart[cell + 1]),
    ]);
    this.pinsByNet = new Records<readonly number[]>(nets.count, (net) =>
      Array.from({ length: nets.pinStart[net + 1] - nets.pinStart[net] }, (_, at) => nets.pinStart[net] + at),
    );
    this.names = {
      cell: new Map(),
      port: new Map(),
      net: new Map(nets.names.map((name, net) => [name, net])),
    };
    cells.names.forEach((name, cell) => this.cellNames(cells.kind[cell]).set(name, cell));
  }

  /** One more than the highest index of a cell, a net or a pin. */
  count(part: keyof RecordOf): number {
    return this.records[part].count;
  }

  /** False once it has been removed. */
  has(part: keyof RecordOf, index: number): boolean {
    return this.records[part].find(index) !== undefined;
  }

  cell(cell: number): CellRecord {
    return this.get('cell', cell);
  }

  net(net: number): NetRecord {
    return this.get('net', net);
  }

  pin(pin: number): PinRecord {
    return this.get('pin', pin);
  }

  /** In rising order. Later edits leave the list as it is. */
  pinsOfCell(cell: number): readonly number[] {
    return this.pinsByCell.find(cell) ?? [];
  }

  pinsOfNet(net: number): readonly number[] {
    return this.pinsByNet.find(net) ?? [];
  }

  masterOf(cell: number): Master | undefined {
    return this.design.library.masters[this.cell(cell).master];
  }

  findCell(name: string): number | undefined {
    return this.names.cell.get(name) ?? this.names.port.get(name);
  }

  findNet(name: string): number | undefined {
    return this.names.net.get(name);
  }

  /** The pin of that name, if it is on a net. */
  findPin(cell: number, name: string): number | undefined {
    const pins = this.masterOf(cell)?.pins;
    return this.pinsOfCell(cell).find((pin) => pins?.[this.pin(pin).masterPin]?.name === name);
  }

  /** The stem with a number, such that no cell, port or net has the name. Verilog keeps them in one scope. */
  freshName(stem: string): string {
    for (;;) {
      const serial = (this.serials.get(stem) ?? 0) + 1;
      this.serials.set(stem, serial);
      if ((this.findCell(stem + serial) ?? this.findNet(stem + serial)) === undefined) return stem + serial;
    }
  }

  /** Adds an instance of a master, given by its name or its index, and returns the cell. */
  addInstance(name: string, master: string | number, at: CellPosition & { fixed?: boolean } = {}): number {
    return this.addCell(instanceSpec(this.design.library, this.masterIndex(master), name, at));
  }

  addPort(name: string, port: Port, at: CellPosition = {}): number {
    return this.addCell(portSpec(name, at.x, at.y), port);
  }

  /** For formats whose cells have sizes and no masters. */
  addCell(spec: CellSpec, port?: Port): number {
    const { name, width, height, kind = CellKind.Standard, solid = true, symmetry = MIRROR_X } = spec;
    const { master = -1, region = -1, padding = 0, x = NaN, y = NaN, orientation = Orientation.N } = spec;
    if (this.cellNames(kind).has(name)) throw new RangeError(`There is already a cell named "${name}".`);
    const fixed = spec.fixed ? Fixity.Fixed : Fixity.Movable;
    const cell = { name, width, height, kind, fixed, solid, symmetry, master, region, padding, port };
    return this.put('cell', this.count('cell'), { ...cell, x, y, orientation });
  }

  /** Its pins go with it. */
  removeCell(cell: number): void {
    this.cell(cell);
    for (const pin of this.pinsOfCell(cell)) this.disconnect(pin);
    this.put('cell', cell, undefined);
  }

  /** Moves, locks or pads a cell, or puts it in a region. */
  updateCell(
    cell: number,
    fields: CellPosition & Partial<Pick<CellRecord, 'fixed' | 'region' | 'padding'>>,
  ): void {
    this.put('cell', cell, { ...this.cell(cell), ...fields });
  }

  /** The cell keeps its corner, and each pin its net. `renamed` pairs the pins whose names differ, old to new. */
  swapMaster(cell: number, to: string | number, renamed: Readonly<Record<string, string>> = {}): void {
    const old = this.cell(cell);
    const { library } = this.design;
    const master = this.masterIndex(to);
    const pins = this.pinsOfCell(cell).map((pin): [number, PinRecord] => {
      const name = this.masterOf(cell)?.pins[this.pin(pin).masterPin]?.name ?? '';
      const fields = pinOfMaster(
        library.masters[master],
        Object.hasOwn(renamed, name) ? renamed[name] : name,
      );
      return [pin, { ...this.pin(pin), ...fields }];
    });
    const { width, height, kind = old.kind, symmetry = 0 } = instanceSpec(library, master, old.name);
    this.put('cell', cell, { ...old, master, width, height, kind, symmetry });
    for (const [pin, record] of pins) this.put('pin', pin, record);
  }

  addNet(name: string, fields: Partial<Omit<NetRecord, 'name'>> = {}): number {
    if (this.names.net.has(name)) throw new RangeError(`There is already a net named "${name}".`);
    return this.put('net', this.count('net'), { name, weight: 1, use: NetUse.Signal, rule: -1, ...fields });
  }

  /** Its pins are left open. */
  removeNet(net: number): void {
    this.net(net);
    for (const pin of this.pinsOfNet(net)) this.disconnect(pin);
    this.put('net', net, undefined);
  }

  updateNet(net: number, fields: Partial<Omit<NetRecord, 'name'>>): void {
    this.put('net', net, { ...this.net(net), ...fields });
  }

  /** Puts the cell's pin of that name on a net, taking it off any other, and returns the pin. */
  connect(cell: number, name: string, net: number): number {
    const master = this.masterOf(cell);
    if (!master) throw new RangeError(`Cell "${this.cell(cell).name}" has no master, so use addPin.`);
    const pin = this.findPin(cell, name);
    return pin === undefined
      ? this.addPin(net, { cell, ...pinOfMaster(master, name) })
      : this.reconnect(pin, net);
  }

  /** For ports, and for cells without a master. */
  addPin(net: number, { cell, dx = 0, dy = 0, direction, masterPin = -1 }: PinSpec): number {
    this.net(net);
    const { port } = this.cell(cell);
    direction ??= port ? directionInside(port.direction) : PinDirection.Unknown;
    return this.put('pin', this.count('pin'), { cell, net, dx, dy, direction, masterPin });
  }

  reconnect(pin: number, net: number): number {
    this.net(net);
    return this.put('pin', pin, { ...this.pin(pin), net });
  }

  disconnect(pin: number): void {
    this.pin(pin);
    this.put('pin', pin, undefined);
  }

  /** A point to `rollBack` to. */
  mark(): number {
    return this.journal.length;
  }

  rollBack(mark: number): void {
    for (const step of this.journal.splice(mark).reverse()) {
      this.apply({ ...step, before: step.after, after: step.before } as EditStep);
      if (!step.before) this.records[step.part].pop();
    }
  }

  /** Tells `listener` of each step once it is made, those of `rollBack` too. This is how a timer follows. */
  watch(listener: (step: EditStep) => void): void {
    this.listeners.push(listener);
  }

  /** The edited design, in which what is left has kept its order. Editing may go on afterwards. */
  commit(): EditedDesign {
    const { design, placement } = packNetlist(this);
    return { design, placement, edit: compareNetlists(this.design, design) };
  }

  private get<Part extends keyof RecordOf>(part: Part, index: number): RecordOf[Part] {
    const record = this.records[part].find(index);
    if (!record) throw new RangeError(`There is no ${part} ${index}.`);
    return record;
  }

  private masterIndex(master: string | number): number {
    const { masters } = this.design.library;
    const index = typeof master === 'number' ? master : masters.findIndex(({ name }) => name === master);
    if (!masters[index]) throw new RangeError(`The library has no master "${master}".`);
    return index;
  }

  private cellNames(kind: number): Map<string, number> {
    return kind === CellKind.Port ? this.names.port : this.names.cell;
  }

  private put<Part extends keyof RecordOf>(
    part: Part,
    index: number,
    after: RecordOf[Part] | undefined,
  ): number {
    const step = { part, index, before: this.records[part].find(index), after } as EditStep;
    this.journal.push(step);
    this.apply(step);
    return index;
  }

  private apply(step: EditStep): void {
    (this.records[step.part] as Records<unknown>).set(step.index, step.after);
    if (step.part === 'pin') {
      relist(this.pinsByCell, step.index, step.before?.cell, step.after?.cell);
      relist(this.pinsByNet, step.index, step.before?.net, step.after?.net);
    } else {
      const names =
        step.part === 'net' ? this.names.net : this.cellNames((step.before ?? step.after)?.kind ?? 0);
      if (step.after) names.set(step.after.name, step.index);
      else if (step.before) names.delete(step.before.name);
      if (!step.before) (step.part === 'net' ? this.pinsByNet : this.pinsByCell).set(step.index, []);
    }
    for (const listener of this.listeners) listener(step);
  }
}

function relist(lists: Records<readonly number[]>, pin: number, from?: number, to?: number): void {
  if (from === to) return;
  if (from !== undefined)
    lists.set(
      from,
      lists.find(from)?.filter((other) => other !== pin),
    );
  if (to !== undefined)
    lists.set(
      to,
      [...(lists.find(to) ?? []), pin].sort((a, b) => a - b),
    );
}

function pinOfMaster(master: Master, name: string): Omit<PinRecord, 'cell' | 'net'> {
  const masterPin = master.pins.findIndex((pin) => pin.name === name);
  if (masterPin < 0) throw new RangeError(`Master "${master.name}" has no pin "${name}".`);
  const { dx, dy, direction } = master.pins[masterPin];
  return { dx, dy, direction, masterPin };
}

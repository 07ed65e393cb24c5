import {
  CellKind,
  clamp,
  contains,
  coreRect,
  orientedX,
  orientedY,
  PinDirection,
  QUARTER_TURN,
  rowHeight,
} from '@cellwright/model';
import type { NetlistEditor, Point, Rect, SignOffTimer } from '@cellwright/model';
import type { Catalogue } from './catalogue.js';
import type { CellType, TypePin } from './cell-type.js';
import type { Purpose } from './ledger.js';

export function distance(a: Point, b: Point): number {
  return Math.abs(a.x - b.x) + Math.abs(a.y - b.y);
}

/** An editor with its timer and its catalogue, and the few edits that every repair is made of. */
export class Workbench {
  /** By the name of the cell. It may hold cells that were taken out again. */
  readonly added = new Map<string, Purpose>();
  /** Design units in a micron. */
  readonly scale: number;
  readonly rowHeight: number;
  readonly core: Rect;
  private readonly prewired: ReadonlySet<number>;
  private readonly givenNames: ReadonlySet<string>;

  constructor(
    readonly editor: NetlistEditor,
    readonly timer: SignOffTimer,
    readonly catalogue: Catalogue,
    private readonly dontTouch: (name: string) => boolean,
    /** Whether the timer has extracted wires for the nets that no edit has touched. */
    readonly routed = false,
  ) {
    const { units, fixedWiring } = editor.design;
    this.scale = units.scale;
    this.rowHeight = rowHeight(editor.design);
    this.core = coreRect(editor.design);
    this.givenNames = new Set([...editor.design.cells.names, ...editor.design.nets.names]);
    this.prewired = new Set([...(fixedWiring?.segments.net ?? []), ...(fixedWiring?.vias.net ?? [])]);
  }

  /** The indices of those that exist now. */
  all(part: 'cell' | 'net'): number[] {
    const found: number[] = [];
    for (let index = 0; index < this.editor.count(part); index++)
      if (this.editor.has(part, index)) found.push(index);
    return found;
  }

  typeOf(cell: number): CellType | undefined {
    return this.catalogue.types[this.editor.cell(cell).master];
  }

  cellOf(pin: number): number {
    return this.editor.pin(pin).cell;
  }

  netOf(pin: number): number {
    return this.editor.pin(pin).net;
  }

  isPort(pin: number): boolean {
    return this.editor.cell(this.cellOf(pin)).kind === CellKind.Port;
  }

  /** For each slot of the type, the cell's pin, or -1 if that is open. */
  pinsOf(cell: number, type: CellType): number[] {
    return type.pins.map(({ name }) => this.editor.findPin(cell, name) ?? -1);
  }

  /** What the library says of a pin. */
  modelOf(pin: number): TypePin | undefined {
    const { cell, masterPin } = this.editor.pin(pin);
    const name = this.editor.masterOf(cell)?.pins[masterPin]?.name;
    return this.typeOf(cell)?.pins.find((own) => own.name === name);
  }

  /** Undefined unless exactly one pin drives the net, and always: a buffer would not pass on a floating signal. */
  driverOf(net: number): number | undefined {
    let driver: number | undefined;
    for (const pin of this.editor.pinsOfNet(net)) {
      if (!this.timer.drives(pin)) continue;
      if (driver !== undefined || this.editor.pin(pin).direction === PinDirection.Inout) return undefined;
      driver = pin;
    }
    return driver !== undefined && this.modelOf(driver)?.floatsWhen === undefined ? driver : undefined;
  }

  sinksOf(net: number): number[] {
    return this.editor.pinsOfNet(net).filter((pin) => !this.timer.drives(pin));
  }

  carriesClock(net: number): boolean {
    const [pin] = this.editor.pinsOfNet(net);
    return pin !== undefined && this.timer.clockArrivals(this.driverOf(net) ?? pin).length > 0;
  }

  centreOf(cell: number): Point {
    const { x, y, width, height, orientation } = this.editor.cell(cell);
    const turned = orientation & QUARTER_TURN;
    return { x: x + (turned ? height : width) / 2, y: y + (turned ? width : height) / 2 };
  }

  positionOf(pin: number): Point {
    const { cell, dx, dy } = this.editor.pin(pin);
    const { orientation } = this.editor.cell(cell);
    const { x, y } = this.centreOf(cell);
    return { x: x + orientedX(orientation, dx, dy), y: y + orientedY(orientation, dx, dy) };
  }

  /** Whether the cell may get another master. */
  mayResize(cell: number): boolean {
    return (
      !this.editor.cell(cell).fixed &&
      this.editor.pinsOfCell(cell).every((pin) => this.mayReconnect(pin, true))
    );
  }

  /** Whether it may also be removed, or have its pins exchanged. */
  mayRestructure(cell: number): boolean {
    const isFree = (pin: number): boolean => this.mayReconnect(pin);
    return this.mayResize(cell) && !this.timer.isNamed(cell) && this.editor.pinsOfCell(cell).every(isFree);
  }

  /** Whether the pin may be put on another net, or with `stays`, at another place on the same one. */
  mayReconnect(pin: number, stays = false): boolean {
    const { cell, net } = this.editor.pin(pin);
    if (this.prewired.has(net) || this.timer.dontTouch('cell', cell)) return false;
    if (this.dontTouch(this.editor.cell(cell).name)) return false;
    return stays || !(this.timer.dontTouch('net', net) || this.dontTouch(this.editor.net(net).name));
  }

  /** The cell keeps its centre. */
  resize(cell: number, type: CellType): void {
    const { x, width } = this.editor.cell(cell);
    this.editor.swapMaster(cell, type.master);
    const grown = this.editor.cell(cell).width - width;
    if (grown !== 0) this.editor.updateCell(cell, { x: x - grown / 2 });
  }

  /** Adds a cell with its centre near `at`, in the fence that is there, if one is. */
  add(type: CellType, at: Point, purpose: Purpose): number {
    const { editor, core } = this;
    const { width, height } = editor.design.library.masters[type.master];
    const x = clamp(at.x - width / 2, core.x0, core.x1 - width);
    const y = clamp(at.y - height / 2, core.y0, core.y1 - height);
    const name = this.freshName(`${purpose}_`);
    const cell = editor.addInstance(name, type.master, { x, y });
    const box = { x0: x, y0: y, x1: x + width, y1: y + height };
    const region = editor.design.regions.findIndex(
      ({ kind, rects }) => kind === 'fence' && rects.some((rect) => contains(rect, box)),
    );
    if (region >= 0) editor.updateCell(cell, { region });
    this.added.set(name, purpose);
    return cell;
  }

  /** A new net with the weight, the use and the rule of another. */
  addNetLike(net: number, purpose: Purpose): number {
    const { weight, use, rule } = this.editor.net(net);
    return this.editor.addNet(this.freshName(`${purpose}_net_`), { weight, use, rule });
  }

  /**
   * Puts a repeater before `sinks`, which share a net, and returns its input pin. If one of them is a port, they
   * keep the net and the other pins move, since a port's net bears its name.
   */
  insertRepeater(sinks: readonly number[], type: CellType, at: Point, purpose: Purpose): number {
    const { editor } = this;
    const net = this.netOf(sinks[0]);
    const fresh = this.addNetLike(net, purpose);
    const others = editor.pinsOfNet(net).filter((pin) => !sinks.includes(pin));
    const keeps = sinks.some((pin) => this.isPort(pin)) && !others.some((pin) => this.isPort(pin));
    for (const pin of keeps ? others : sinks) editor.reconnect(pin, fresh);
    const cell = this.add(type, at, purpose);
    editor.connect(cell, type.pins[type.outputs[0]].name, keeps ? net : fresh);
    return editor.connect(cell, type.pins[type.inputs[0]].name, keeps ? fresh : net);
  }

  /** For a buffer or an inverter that may be taken out of its tree: the net that it drives. */
  netBehindRepeater(input: number): number | undefined {
    const cell = this.cellOf(input);
    if (this.typeOf(cell)?.inverts === undefined || !this.mayRestructure(cell)) return undefined;
    const output = this.editor.pinsOfCell(cell).find((pin) => pin !== input);
    if (output === undefined) return undefined;
    const net = this.netOf(output);
    const isFree = (pin: number): boolean => !this.isPort(pin) && this.mayReconnect(pin);
    return this.driverOf(net) === output && this.editor.pinsOfNet(net).every(isFree) ? net : undefined;
  }

  /** Of the cells that drive something, in square microns. */
  area(): number {
    return this.all('cell').reduce((sum, cell) => {
      const type = this.editor.cell(cell).kind === CellKind.Standard ? this.typeOf(cell) : undefined;
      return type?.outputs.length ? sum + type.area : sum;
    }, 0);
  }

  /** Edits are matched by name, so a new cell or net must not take the name of one that was removed. */
  private freshName(stem: string): string {
    for (;;) {
      const name = this.editor.freshName(stem);
      if (!this.givenNames.has(name)) return name;
    }
  }
}

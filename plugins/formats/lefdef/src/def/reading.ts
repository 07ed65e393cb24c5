import { Column, DesignBuilder, WiringBuilder } from '@cellwright/model';
import type {
  Blockage,
  Halo,
  Library,
  NetUse,
  NonDefaultRule,
  Port,
  Rect,
  Region,
  Row,
  Shape,
  SpecialNet,
  Tracks,
  ViaDefinition,
} from '@cellwright/model';
import { NameTable } from '@cellwright/text';
import type { Emit, Fault } from '@cellwright/text';
import type { LefDefScanner } from '../scanner.js';

/** How many cells all `*` patterns of a file may stand for together. */
const MAX_MATCHES = 50_000_000;

/** Bytes from `start` up to, not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Finds cells by the names in the file. An item that is not part of the design has the cell -1. */
export class CellTable {
  private readonly names = new NameTable();
  private readonly cells = new Column(Int32Array);

  constructor(private readonly noun: string) {}

  /** Enters the name that the scanner rests on; `assign` then gives it a cell. */
  declare(scanner: LefDefScanner): void {
    if (this.names.add(scanner)) return this.cells.push(-1);
    throw scanner.error({
      code: 'duplicate-name',
      message: `There is already a ${this.noun} named "${scanner.peek()}".`,
      remedy: 'Rename or remove one of the two.',
    });
  }

  assign(cell: number): void {
    this.cells.values[this.cells.length - 1] = cell;
  }

  find(scanner: LefDefScanner): number | undefined {
    const entry = this.names.find(scanner);
    return entry < 0 ? undefined : this.cells.values[entry];
  }
}

/** Items that the design refers to by index, and the file by name. */
export class NamedList<Item extends { readonly name: string }> {
  readonly items: Item[] = [];
  private readonly indices = new Map<string, number>();

  constructor(items: readonly Item[] = []) {
    for (const item of items) this.put(item);
  }

  indexOf(name: string): number {
    return this.indices.get(name) ?? -1;
  }

  /** An item takes the place of one with the same name. Returns its index. */
  put(item: Item): number {
    const index = this.indices.get(item.name) ?? this.items.length;
    this.indices.set(item.name, index);
    this.items[index] = item;
    return index;
  }
}

/** All that the parsers of a DEF's sections share and gather. */
export class Reading {
  readonly builder = new DesignBuilder();
  readonly components = new CellTable('component');
  readonly pins = new CellTable('pin');
  /** By cell. A port's master is -1. */
  readonly names: string[] = [];
  readonly masterOf = new Column(Int32Array);
  /** Two offsets a cell: see `Original.locations`. */
  readonly locations = new Column(Int32Array);
  readonly halos = new Map<number, Halo>();
  readonly ports = new Map<number, Port>();
  /** By cell, the net that a port's own NET clause names. */
  readonly portNets = new Map<number, string>();
  /** By cell, the use of the ports that are marked as supplies or as SPECIAL. */
  readonly specialPorts = new Map<number, NetUse>();
  readonly looseSupplyPins = new Map<string, number>();
  readonly portsOfNet = new Map<string, number[]>();
  readonly netWeights = new Map<number, number>();
  readonly netUses = new Map<number, NetUse>();
  readonly netRules = new Map<number, number>();
  /** The nets that have a `( * pin )`. */
  readonly wildcardNets: number[] = [];
  /** Where the "-" is of the item that is being read, and of each cell's and each net's. */
  itemStart = 0;
  readonly cellItems = new Column(Int32Array);
  readonly netItems = new Column(Int32Array);

  /** The library's, and then the file's own. */
  readonly vias: NamedList<ViaDefinition>;
  readonly rules: NamedList<NonDefaultRule>;
  /** The shapes of every via under VIAS, even of those that join no two layers. */
  readonly drawnVias = new Map<string, readonly Shape[]>();
  readonly specialNets = new NamedList<SpecialNet>();
  readonly specialWiring = new WiringBuilder();
  readonly fixedWiring = new WiringBuilder();
  readonly routes = new WiringBuilder();

  die?: Rect;
  /** What a die that is not a rectangle leaves out of its box. */
  notches: Rect[] = [];
  readonly rows: Row[] = [];
  readonly tracks: Tracks[] = [];
  readonly blockages: Blockage[] = [];
  readonly obstructions: Shape[] = [];
  readonly regions: (Omit<Region, 'kind'> & { kind?: Region['kind'] })[] = [];
  readonly regionOf = new Map<number, number>();
  /** Steps that need the whole file, such as finding a region that is named before it is defined. */
  readonly deferred: (() => void)[] = [];

  private readonly warned = new Set<string>();
  private matches = 0;

  constructor(
    readonly scanner: LefDefScanner,
    readonly library: Library,
    private readonly strict: boolean,
    private readonly emit: Emit,
  ) {
    this.vias = new NamedList(library.vias);
    this.rules = new NamedList(library.nonDefaultRules);
  }

  /** Reads `count ; - item ... END keyword`. The count is not believed. */
  section(keyword: string, readItem: () => void): void {
    const { scanner } = this;
    scanner.integer(`the number of ${keyword}`, 0);
    scanner.expect(';');
    for (this.itemStart = scanner.start; scanner.accept('-'); this.itemStart = scanner.start) readItem();
    if (!scanner.is('END')) throw scanner.expected(`"-" or END ${keyword}`);
    scanner.endOf(keyword);
  }

  /** The components whose names pass the test. */
  componentsWhere(wanted: (name: string) => boolean): number[] {
    const { names, masterOf } = this;
    const found = [...names.keys()].filter((cell) => masterOf.values[cell] >= 0 && wanted(names[cell]));
    this.matches += found.length;
    if (this.matches <= MAX_MATCHES) return found;
    throw this.scanner.error({
      code: 'too-many-matches',
      message: `The * patterns up to here stand for more than ${MAX_MATCHES} components.`,
      remedy: 'Name the components, or use narrower patterns.',
    });
  }

  /** Warns of the first case of each topic. */
  warn(topic: string, offset: number, message: string): void {
    if (!this.warned.has(topic)) this.emit(this.scanner.source.warning(offset, message));
    this.warned.add(topic);
  }

  /** Warns of the first case of something in the file that the design lacks, so that no check sees it. */
  caveat(topic: string, offset: number, message: string): void {
    const warning = { ...this.scanner.source.warning(offset, message), caveat: true };
    if (!this.warned.has(topic)) this.emit(warning);
    this.warned.add(topic);
  }

  /** A name that leads nowhere. Throws, unless the user has asked for such items to be passed over. */
  unresolved(fault: Fault, offset = this.scanner.start): void {
    const remedy = `${fault.remedy} To pass over such items instead, use --set lefdef.strict=false.`;
    if (this.strict) throw this.scanner.source.error(offset, { ...fault, remedy });
    this.warn(fault.code, offset, `${fault.message} It and any like it are not part of the design.`);
  }
}

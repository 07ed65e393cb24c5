import { CellKind, PinDirection, plainName } from '@cellwright/model';
import type { Design, TimingCell, TimingLibrary } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { matchesGlob } from './glob.js';
import { NameIndex } from './name-index.js';
import { compileRegular } from './regular.js';
import type { Budget } from './tcl/budget.js';
import { leavesOf } from './values.js';
import type { DesignObject, ObjectKind, Value } from './values.js';

export interface Matching {
  /** The pattern may match below any level of the hierarchy. */
  readonly hierarchical?: boolean;
  readonly ignoreCase?: boolean;
  /** The pattern is a regular expression for the whole name. */
  readonly regular?: boolean;
}

type Listed = Exclude<ObjectKind, 'pin' | 'clock'>;

interface Listing {
  readonly objects: readonly DesignObject[];
  readonly byName: ReadonlyMap<string, DesignObject>;
  readonly byIndex: ReadonlyMap<number, DesignObject>;
  readonly index: NameIndex;
}

/** The things that constraints can name. Names are compared without their backslashes. */
export class Objects {
  /** By name. */
  readonly clocks = new Map<string, DesignObject>();
  private readonly listings = new Map<Listed, Listing>();
  private readonly pins = new Map<number, DesignObject[]>();

  constructor(
    readonly design: Design,
    private readonly library: TimingLibrary | undefined,
    private readonly budget: Budget,
  ) {}

  all(kind: ObjectKind): readonly DesignObject[] {
    if (kind === 'clock') return [...this.clocks.values()];
    return kind === 'pin'
      ? this.all('cell').flatMap((cell) => this.pinsOf(cell))
      : this.listing(kind).objects;
  }

  at(kind: Listed, index: number): DesignObject | undefined {
    return this.listing(kind).byIndex.get(index);
  }

  /** The ports that bring signals in, or those that take them out. One of unknown direction does both. */
  ports(direction: PinDirection): DesignObject[] {
    const opposite = direction === PinDirection.Input ? PinDirection.Output : PinDirection.Input;
    return this.all('port').filter(({ index }) => this.design.ports?.get(index)?.direction !== opposite);
  }

  masterName(cell: number): string {
    const { library, cells } = this.design;
    return plainName(library.masters[cells.master[cell]]?.name ?? '');
  }

  timingCell(cell: number): TimingCell | undefined {
    return this.library?.cells.get(this.masterName(cell));
  }

  pinsOf({ name, index }: DesignObject): DesignObject[] {
    const { library, cells } = this.design;
    const pins =
      this.pins.get(index) ??
      (library.masters[cells.master[index]]?.pins ?? []).flatMap((pin, masterPin): DesignObject[] =>
        pin.use === 'power' || pin.use === 'ground'
          ? []
          : [{ kind: 'pin', name: `${name}/${plainName(pin.name)}`, index, masterPin }],
      );
    this.pins.set(index, pins);
    return pins;
  }

  /** The design's pins at a port, a pin or a cell, or on a net. */
  connected({ kind, index, masterPin }: DesignObject): number[] {
    const { cells, nets, pins } = this.design;
    if (kind === 'net')
      return Array.from(
        { length: nets.pinStart[index + 1] - nets.pinStart[index] },
        (_, at) => nets.pinStart[index] + at,
      );
    if (kind !== 'port' && kind !== 'pin' && kind !== 'cell') return [];
    const own = [...cells.pins.subarray(cells.pinStart[index], cells.pinStart[index + 1])];
    return own.filter((pin) => kind !== 'pin' || pins.masterPin[pin] === masterPin);
  }

  /** The name of a bus stands for its bits. */
  find(
    kind: ObjectKind,
    written: string,
    { hierarchical, ignoreCase, regular }: Matching = {},
  ): DesignObject[] {
    const fold = (name: string): string => (ignoreCase ? name.toLowerCase() : name);
    if (regular) {
      const matches = compileRegular(fold(written), this.budget);
      return this.all(kind).filter(
        ({ name }) => matches(fold(name)) || (hierarchical && matches(fold(name.replace(/^.*\//, '')))),
      );
    }
    const bare = fold(plainName(plainName(written)));
    const pattern = kind === 'master' ? bare.replace(/^.*\//, '') : bare;
    const literal = !/[*?]/.test(pattern) && !hierarchical && !ignoreCase;
    const exact =
      literal && kind !== 'pin' && (kind === 'clock' ? this.clocks : this.listing(kind).byName).get(pattern);
    if (exact) return [exact];
    const forms =
      kind === 'port' || kind === 'pin' || kind === 'net' ? [pattern, `${pattern}[*]`] : [pattern];
    const anywhere = kind === 'pin' && hierarchical && !pattern.includes('/');
    const candidates = anywhere ? this.all(kind) : this.candidates(kind, forms, literal);
    this.budget.items(candidates.length * (1 + pattern.length / 64));
    if (hierarchical) forms.push(...forms.map((form) => `*/${form}`));
    return candidates.filter(({ name }) => forms.some((form) => matchesGlob(form, fold(name))));
  }

  /** The objects in a list. A bare name is looked up as each of the kinds in turn. */
  resolve(
    value: Value,
    kinds: readonly ObjectKind[],
    warn: (message: string) => void,
    matching?: Matching,
  ): DesignObject[] {
    const wanted = kinds.join(' or ');
    const found = new Set<DesignObject>();
    for (const item of matching?.regular && typeof value !== 'string' ? value : leavesOf(value)) {
      if (typeof item !== 'string') {
        if (!kinds.includes(item.kind))
          warn(`The ${item.kind} ${quote(item.name)} is left out here, where only a ${wanted} is read.`);
        else found.add(item);
        continue;
      }
      const matches = kinds.reduce<DesignObject[]>(
        (so, kind) => (so.length > 0 ? so : this.find(kind, item, matching)),
        [],
      );
      if (matches.length === 0) warn(`No ${wanted} matches ${quote(item)}.`);
      for (const match of matches) found.add(match);
    }
    return [...found];
  }

  /** Pins are found through their cells, whose names hold all of a pattern up to its last slash. */
  private candidates(kind: ObjectKind, forms: readonly string[], literal: boolean): readonly DesignObject[] {
    if (kind === 'clock') return this.all(kind);
    const { objects, byName, index } = this.listing(kind === 'pin' ? 'cell' : kind);
    const among = (patterns: readonly string[]): DesignObject[] =>
      [...new Set(patterns.flatMap((pattern) => [...index.candidates(pattern)]))]
        .sort((a, b) => a - b)
        .map((at) => objects[at]);
    if (kind !== 'pin') return among(forms);
    const [pattern] = forms;
    const owner = pattern.includes('/')
      ? pattern.slice(0, pattern.lastIndexOf('/'))
      : `${pattern.split(/[*?]/, 1)[0]}*`;
    const cells = literal ? [byName.get(owner) ?? []].flat() : among([owner]);
    return cells.flatMap((cell) => this.pinsOf(cell));
  }

  private listing(kind: Listed): Listing {
    let listing = this.listings.get(kind);
    if (listing) return listing;
    const { cells, nets, name: top } = this.design;
    const names = {
      net: nets.names,
      cell: cells.names,
      port: cells.names,
      design: [top],
      master: [...(this.library?.cells.keys() ?? [])],
    };
    const isCell = kind === 'cell' || kind === 'port';
    const objects = names[kind].flatMap((name, index) =>
      isCell && (cells.kind[index] === CellKind.Port) !== (kind === 'port')
        ? []
        : { kind, name: plainName(name), index },
    );
    listing = {
      objects,
      byName: new Map(objects.map((object) => [object.name, object])),
      byIndex: new Map(objects.map((object) => [object.index, object])),
      index: new NameIndex(objects.map(({ name }) => name)),
    };
    this.listings.set(kind, listing);
    return listing;
  }
}

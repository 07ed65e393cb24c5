import { CellKind, PinDirection, plainName } from '@cellwright/model';
import type { Design } from '@cellwright/model';
import { quote } from '@cellwright/text';
import { matchesGlob } from './glob.js';
import { itemsOf } from './values.js';
import type { DesignObject, ObjectKind, Value } from './values.js';

export interface Matching {
  /** The pattern may match below any level of the hierarchy. */
  readonly hierarchical?: boolean;
  readonly ignoreCase?: boolean;
}

/** The things that constraints can name. Names are compared without their backslashes. */
export class Objects {
  private readonly indices = new Map<ObjectKind, Map<string, DesignObject>>();
  private readonly pins = new Map<number, DesignObject[]>();

  constructor(readonly design: Design) {}

  all(kind: ObjectKind): DesignObject[] {
    return kind === 'pin'
      ? this.all('cell').flatMap((cell) => this.pinsOf(cell))
      : [...this.index(kind).values()];
  }

  addClock(name: string, index: number): void {
    this.index('clock').set(plainName(name), { kind: 'clock', name: plainName(name), index });
  }

  /** The ports that bring signals in, or those that take them out. One of unknown direction does both. */
  ports(direction: PinDirection): DesignObject[] {
    const opposite = direction === PinDirection.Input ? PinDirection.Output : PinDirection.Input;
    return this.all('port').filter(({ index }) => this.design.ports?.get(index)?.direction !== opposite);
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

  /** The name of a bus stands for its bits. */
  find(kind: ObjectKind, written: string, { hierarchical, ignoreCase }: Matching = {}): DesignObject[] {
    const fold = (name: string): string => (ignoreCase ? name.toLowerCase() : name);
    const pattern = fold(plainName(plainName(written)));
    const literal = !/[*?]/.test(pattern) && !hierarchical && !ignoreCase;
    const exact = literal && this.index(kind).get(pattern);
    if (exact) return [exact];
    const owner =
      literal && kind === 'pin' && this.index('cell').get(pattern.slice(0, pattern.lastIndexOf('/')));
    const candidates = literal && kind === 'pin' ? (owner ? this.pinsOf(owner) : []) : this.all(kind);
    const forms = [pattern, ...(kind === 'cell' || kind === 'clock' ? [] : [`${pattern}[*]`])];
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
    const found = itemsOf(value).flatMap((item) => {
      if (typeof item !== 'string') {
        if (kinds.includes(item.kind)) return item;
        warn(`The ${item.kind} ${quote(item.name)} is left out here, where only a ${wanted} is read.`);
        return [];
      }
      for (const kind of kinds) {
        const matches = this.find(kind, item, matching);
        if (matches.length > 0) return matches;
      }
      warn(`No ${wanted} matches ${quote(item)}.`);
      return [];
    });
    return [...new Set(found)];
  }

  /** Pins are found through their cells, so their index is empty. */
  private index(kind: ObjectKind): Map<string, DesignObject> {
    const known = this.indices.get(kind);
    if (known) return known;
    const { cells, nets } = this.design;
    const objects = new Map<string, DesignObject>();
    const names = kind === 'net' ? nets.names : kind === 'cell' || kind === 'port' ? cells.names : [];
    names.forEach((name, index) => {
      if (kind === 'net' || (cells.kind[index] === CellKind.Port) === (kind === 'port'))
        objects.set(plainName(name), { kind, name: plainName(name), index });
    });
    this.indices.set(kind, objects);
    return objects;
  }
}

import { CellKind, plainName } from '@cellwright/model';
import type { Design, Terminal, TimingConstraints, TimingLibrary, Transition } from '@cellwright/model';
import { quote } from '@cellwright/text';

type Units = TimingLibrary['units'];

/** A command of the words that there are. */
export function line(...words: (string | number | false | undefined)[]): string {
  return words.filter((word) => word !== false && word !== undefined && word !== '').join(' ');
}

/** Such as `-rise`, or `-rise_from`; nothing, or `-from`, for both transitions. */
export function edged(transition: Transition | undefined, option?: string): string {
  const parts = [transition === undefined ? undefined : ['rise', 'fall'][transition], option].filter(Boolean);
  return parts.length > 0 ? `-${parts.join('_')}` : '';
}

/** A name as one word of Tcl, in which nothing is run or filled in. */
export function word(text: string): string {
  return /[{}\\\n]/.test(text)
    ? text.replace(/[^\w/]/g, (found) => (found === '\n' ? '\\n' : `\\${found}`))
    : `{${text}}`;
}

/** Spells numbers and objects. */
export class Words {
  /** What another tool may read otherwise than it is meant. */
  readonly doubts = new Set<string>();

  constructor(
    private readonly design: Design,
    private readonly constraints: TimingConstraints,
    private readonly units: Units,
  ) {}

  number(value: number, unit?: keyof Units): string {
    return String(Number((value / (unit ? this.units[unit] : 1)).toPrecision(10)));
  }

  time(value: number): string {
    return this.number(value, 'time');
  }

  clock(clock: number): string {
    return this.objects([], [clock]);
  }

  net(net: number): string {
    return this.query('nets', [plainName(this.design.nets.names[net])]);
  }

  objects(terminals: readonly Terminal[], clocks: readonly number[] = []): string {
    const { cells, library } = this.design;
    const names = {
      clocks: clocks.map((clock) => this.constraints.clocks[clock].name),
      ports: [] as string[],
      pins: [] as string[],
      cells: [] as string[],
    };
    for (const { cell, masterPin } of terminals) {
      const name = plainName(cells.names[cell]);
      if (masterPin !== undefined)
        names.pins.push(`${name}/${plainName(library.masters[cells.master[cell]].pins[masterPin].name)}`);
      else names[cells.kind[cell] === CellKind.Port ? 'ports' : 'cells'].push(name);
    }
    const queries = Object.entries(names).flatMap(([kind, list]) =>
      list.length > 0 ? this.query(kind, list) : [],
    );
    return queries.length === 1 ? queries[0] : `[concat ${queries.join(' ')}]`;
  }

  query(kind: string, names: readonly string[]): string {
    const odd = names.find((name) => /[*?{}\\"\s]|^-/.test(name));
    if (odd !== undefined)
      this.doubts.add(`the name ${quote(odd)} cannot be spelled so that it surely matches itself alone.`);
    return `[get_${kind} ${word(names.join(' '))}]`;
  }
}

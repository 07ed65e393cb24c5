import { FALL, RISE, SIDES, TRANSITIONS } from '@cellwright/model';
import type { Setting, Side, Transition } from '@cellwright/model';
import { LIMITS, quote } from '@cellwright/text';
import { Mistake, textOf, Unsupported } from './values.js';
import type { Value } from './values.js';

/** By side. */
const SIDE_OPTIONS = [
  ['-max', '-min'],
  ['-setup', '-hold'],
  ['-late', '-early'],
];

/** A command's arguments, sorted into options and the rest. */
export class Call {
  /** In the order given. A switch has the value ''. */
  readonly options: (readonly [name: string, value: Value])[] = [];
  readonly rest: Value[] = [];

  /** `usage` lists the options, such as `-add -period=`: those with `=` take a value. Without it there are none. */
  constructor(
    readonly name: string,
    words: readonly Value[],
    usage?: string,
  ) {
    const known = usage?.split(/\s+/) ?? [];
    for (let at = 0; at < words.length; at++) {
      const word = words[at];
      if (usage === undefined || typeof word !== 'string' || !/^-[a-z]\w*$/i.test(word)) {
        this.rest.push(word);
        continue;
      }
      // An option may be shortened as long as it stays the only one.
      const exact = known.filter((option) => option === word || option === `${word}=`);
      const fitting = exact.length > 0 ? exact : known.filter((option) => option.startsWith(word));
      if (fitting.length !== 1) throw new Unsupported(`The option ${word} of ${name} is not known`);
      const takesValue = fitting[0].endsWith('=');
      this.options.push([
        fitting[0].replace('=', ''),
        takesValue ? (words[++at] ?? this.lacks(`a value after ${word}`)) : '',
      ]);
    }
  }

  has(option: string): boolean {
    return this.get(option) !== undefined;
  }

  get(option: string): Value | undefined {
    return this.options.findLast(([name]) => name === option)?.[1];
  }

  text(option: string): string | undefined {
    const value = this.get(option);
    return value === undefined ? undefined : textOf(value);
  }

  /** The argument at that place among those that are not options. */
  argument(place: number, what: string): Value {
    return this.rest[place] ?? this.lacks(what);
  }

  number(value: Value | undefined, what: string, least = -Infinity): number {
    const text = textOf(value ?? this.lacks(what)).trim();
    const number = text === '' ? NaN : Number(text);
    if (Math.abs(number) < LIMITS.magnitude && number >= least) return number;
    const bound =
      least === -Infinity ? '' : least === Number.MIN_VALUE ? ' above 0' : ` of at least ${least}`;
    throw new Mistake(
      'bad-number',
      `${this.name} needs ${what}, and got ${quote(text)}.`,
      `Write a plain number${bound}.`,
    );
  }

  /** The sides that it is about, by whichever of the three pairs of options it has. */
  get sides(): readonly Side[] {
    const allows = (own: string, other: string): boolean => this.has(own) || !this.has(other);
    return SIDES.filter((side) => SIDE_OPTIONS.every((pair) => allows(pair[side], pair[1 - side])));
  }

  /** The same with the transition, as a setting narrows itself. There is none for `-max -early`. */
  get cases(): Pick<Setting, 'side' | 'transition'>[] {
    const { sides, transitions } = this;
    const transition = transitions.length === 1 ? transitions[0] : undefined;
    return sides.length === 0 ? [] : [{ side: sides.length === 1 ? sides[0] : undefined, transition }];
  }

  word(place: number, what: string): string {
    return textOf(this.argument(place, what));
  }

  get transitions(): readonly Transition[] {
    return this.has('-rise') === this.has('-fall') ? TRANSITIONS : [this.has('-rise') ? RISE : FALL];
  }

  lacks(what: string): never {
    throw new Mistake('bad-syntax', `${this.name} needs ${what}.`, 'Complete the command.');
  }
}

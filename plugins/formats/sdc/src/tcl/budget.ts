import type { Design } from '@cellwright/model';
import { Mistake } from '../values.js';
import type { Value } from '../values.js';

/** A step is one command. Handling this many items of a list, or names in a search, counts as another. */
const ITEMS_PER_STEP = 16;
const CHARACTERS_PER_ITEM = 8;
const LONGEST_TEXT = 2 ** 24;

/** Bounds the time and the memory of a reading. What it allows grows with the design and with the files. */
export class Budget {
  private steps: number;
  private readonly longestList: number;

  constructor({ cells, nets, pins }: Design) {
    const size = cells.count + nets.count + pins.count;
    this.steps = 1_000_000 + 100 * size;
    this.longestList = 2 ** 17 + 8 * size;
  }

  /** Each byte of a file brings one step, so that no file without loops runs out for its length. */
  allow(bytes: number): void {
    this.steps += bytes;
  }

  step(): void {
    this.items(ITEMS_PER_STEP);
  }

  items(count: number): void {
    this.steps -= count / ITEMS_PER_STEP;
    if (this.steps >= 0) return;
    throw new Mistake(
      'too-many-steps',
      'The constraints take too many steps to read.',
      'Look for a loop that never ends, or have your synthesis tool write them out with write_sdc.',
    );
  }

  /** Charges for handling a value. */
  value<Handled extends Value>(value: Handled): Handled {
    this.bound(value);
    let characters = typeof value === 'string' ? value.length : CHARACTERS_PER_ITEM * value.length;
    if (typeof value !== 'string')
      for (const item of value) if (typeof item === 'string') characters += item.length;
    this.boundText(characters / 4);
    this.items(characters / CHARACTERS_PER_ITEM);
    return value;
  }

  /** Doubling a variable line by line would otherwise exhaust memory. */
  bound(value: Value): void {
    this.boundText(typeof value === 'string' ? value.length : value.length > this.longestList ? Infinity : 0);
  }

  boundText(length: number): void {
    if (length <= LONGEST_TEXT) return;
    throw new Mistake(
      'token-too-long',
      'A value here is too long.',
      'Look for a variable that is built from itself.',
    );
  }
}

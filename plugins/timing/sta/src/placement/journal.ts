/** How many moves can always be taken back. Twice as many are kept at most. */
const DEPTH = 32;

/** All the numbers that a move can change, in one array, with the old values of those that it did change. */
export class Journal {
  readonly values: Float64Array;
  private slots = new Int32Array(1024);
  private old = new Float64Array(1024);
  private length = 0;
  /** Where each move's entries begin. */
  private marks: number[] = [];

  constructor(size: number) {
    this.values = new Float64Array(size);
  }

  /** Forgets all moves. Nothing is recorded until the next `begin`. */
  clear(): void {
    this.marks = [];
    this.length = 0;
  }

  begin(): void {
    if (this.marks.length === 2 * DEPTH) {
      const kept = this.marks[DEPTH];
      this.slots.copyWithin(0, kept, this.length);
      this.old.copyWithin(0, kept, this.length);
      this.length -= kept;
      this.marks = this.marks.slice(DEPTH).map((mark) => mark - kept);
    }
    this.marks.push(this.length);
  }

  /** Returns whether the value is new. */
  set(slot: number, value: number): boolean {
    const { values } = this;
    if (values[slot] === value) return false;
    if (this.marks.length > 0) {
      if (this.length === this.slots.length) this.grow();
      this.slots[this.length] = slot;
      this.old[this.length++] = values[slot];
    }
    values[slot] = value;
    return true;
  }

  undo(): void {
    const { values, slots, old } = this;
    const mark = this.marks.pop();
    if (mark === undefined) throw new RangeError('There is no move to take back.');
    for (let at = this.length - 1; at >= mark; at--) values[slots[at]] = old[at];
    this.length = mark;
  }

  private grow(): void {
    const { slots, old } = this;
    (this.slots = new Int32Array(2 * slots.length)).set(slots);
    (this.old = new Float64Array(2 * old.length)).set(old);
  }
}

/** A seeded random source (sfc32). The same seed gives the same numbers on every machine. */
export class Random {
  private a = 0x9e3779b9 | 0;
  private b = 0x243f6a88;
  private c = 0xb7e15162 | 0;
  private counter = 1;

  constructor(seed: number | string) {
    for (const character of String(seed)) {
      this.b ^= character.codePointAt(0) ?? 0;
      this.bits();
      this.bits();
    }
    for (let round = 0; round < 12; round++) this.bits();
  }

  /** Uniform in [0, 1). */
  next(): number {
    return (this.bits() >>> 0) / 2 ** 32;
  }

  /** A uniform integer in [0, bound). */
  int(bound: number): number {
    return Math.floor(this.next() * bound);
  }

  /** Uniform in [low, high). */
  between(low: number, high: number): number {
    return low + this.next() * (high - low);
  }

  /** Shuffles in place, and returns its argument. */
  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    const slots: Record<number, unknown> = items;
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.int(last + 1);
      const kept = slots[last];
      slots[last] = slots[other];
      slots[other] = kept;
    }
    return items;
  }

  /** An independent source, for work whose use of numbers must not disturb this one. */
  fork(): Random {
    return new Random(`${this.bits()} ${this.bits()}`);
  }

  private bits(): number {
    const result = (((this.a + this.b) | 0) + this.counter) | 0;
    this.counter = (this.counter + 1) | 0;
    this.a = this.b ^ (this.b >>> 9);
    this.b = (this.c + (this.c << 3)) | 0;
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0;
    return result;
  }
}

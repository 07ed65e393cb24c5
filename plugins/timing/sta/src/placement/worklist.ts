/** A set of numbers that gives up its least first, as one bit for each. */
export class Worklist {
  private readonly words: Int32Array;
  private first: number;
  private size = 0;

  constructor(limit: number) {
    this.words = new Int32Array((limit + 31) >> 5);
    this.first = this.words.length;
  }

  add(item: number): void {
    const word = item >> 5;
    if (this.words[word] & (1 << item)) return;
    this.words[word] |= 1 << item;
    this.size++;
    if (word < this.first) this.first = word;
  }

  /** -1 when it is empty. */
  take(): number {
    const { words } = this;
    if (this.size === 0) {
      this.first = words.length;
      return -1;
    }
    let word = this.first;
    while (words[word] === 0) word++;
    const lowest = words[word] & -words[word];
    words[word] ^= lowest;
    this.first = word;
    this.size--;
    return 32 * word + 31 - Math.clz32(lowest);
  }
}

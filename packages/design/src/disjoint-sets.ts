/** Union-find over the numbers from 0 up to `count`. */
export class DisjointSets {
  private readonly leader: Int32Array;

  constructor(count: number) {
    this.leader = new Int32Array(count);
    for (let item = 0; item < count; item++) this.leader[item] = item;
  }

  find(item: number): number {
    const { leader } = this;
    while (leader[item] !== item) item = leader[item] = leader[leader[item]];
    return item;
  }

  /** Returns whether the two were apart. */
  join(a: number, b: number): boolean {
    const [first, second] = [this.find(a), this.find(b)];
    this.leader[first] = second;
    return first !== second;
  }
}

import type { Bar } from './bars.js';

/** Which bars are one piece of metal, as straps and vias are added. */
export class Islands {
  private readonly parents = new Map<Bar, Bar>();

  join(a: Bar, b: Bar): void {
    const root = this.rootOf(a);
    const other = this.rootOf(b);
    if (other !== root) this.parents.set(other, root);
  }

  /** How many pieces the bars belong to. */
  count(bars: readonly Bar[]): number {
    return new Set(bars.map((bar) => this.rootOf(bar))).size;
  }

  private rootOf(bar: Bar): Bar {
    let root = bar;
    for (let above = this.parents.get(root); above; above = this.parents.get(root)) root = above;
    if (root !== bar) this.parents.set(bar, root);
    return root;
  }
}

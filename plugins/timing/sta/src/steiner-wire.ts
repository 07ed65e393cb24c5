import { RectilinearTree } from '@cellwright/graph';

/** The estimated wire of one net at a time: a Steiner tree from its driver. Its first nodes are the pins, in order. */
export class SteinerWire {
  /** `reserve` room, and put the pins' positions here before `lay`. */
  x = new Float64Array(0);
  y = new Float64Array(0);
  /** By node: its parent or -1, and the length of the wire to that. */
  parent = new Int32Array(0);
  length = new Float64Array(0);
  /** The nodes, each after its parent. */
  order = new Int32Array(0);
  nodes = 0;
  private readonly tree = new RectilinearTree();

  reserve(pins: number): void {
    if (2 * pins <= this.x.length) return;
    this.x = new Float64Array(2 * pins);
    this.y = new Float64Array(2 * pins);
    this.length = new Float64Array(2 * pins);
    this.parent = new Int32Array(2 * pins);
    this.order = new Int32Array(2 * pins);
  }

  /** Pins without a position lie on one that has it. */
  lay(count: number, root: number): void {
    const { x, y, parent, order, length } = this;
    let placed = 0;
    while (placed < count && !Number.isFinite(x[placed] + y[placed])) placed++;
    for (let node = 0; node < count; node++) {
      if (Number.isFinite(x[node] + y[node])) continue;
      x[node] = placed < count ? x[placed] : 0;
      y[node] = placed < count ? y[placed] : 0;
    }
    if (count <= 3) this.star(root, count);
    else this.steiner(root, count);
    for (let at = 0; at < this.nodes; at++) {
      const node = order[at];
      length[node] = at === 0 ? 0 : Math.abs(x[node] - x[parent[node]]) + Math.abs(y[node] - y[parent[node]]);
    }
  }

  /** Up to three pins are best joined at their median. */
  private star(root: number, count: number): void {
    const { x, y, parent, order } = this;
    const hub = count === 3 ? 3 : root;
    this.nodes = Math.min(1, count);
    parent[(order[0] = root)] = -1;
    if (count === 3) {
      x[hub] = Math.max(Math.min(x[0], x[1]), Math.min(Math.max(x[0], x[1]), x[2]));
      y[hub] = Math.max(Math.min(y[0], y[1]), Math.min(Math.max(y[0], y[1]), y[2]));
      parent[(order[this.nodes++] = hub)] = root;
    }
    for (let node = 0; node < count; node++) if (node !== root) parent[(order[this.nodes++] = node)] = hub;
  }

  /** The tree builder roots its tree at point 0, so the driver changes places with that. */
  private steiner(root: number, count: number): void {
    const { x, y, parent, order, tree } = this;
    const own = (node: number): number => (node === 0 ? root : node === root ? 0 : node);
    [x[0], x[root], y[0], y[root]] = [x[root], x[0], y[root], y[0]];
    tree.steiner(x, y, count);
    this.nodes = tree.nodeCount;
    for (let node = 0; node < this.nodes; node++) {
      x[own(node)] = tree.x[node];
      y[own(node)] = tree.y[node];
      parent[own(node)] = own(tree.parent[node]);
      order[node] = own(tree.order[node]);
    }
  }
}

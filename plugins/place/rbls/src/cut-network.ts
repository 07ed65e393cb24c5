/** The label of a node from which no deficit can be reached. */
const STRANDED = 2 ** 30;
/** Less than this is rounding error. */
const DUST = 1e-9;

/**
 * A flow network whose source and sink are implied: nodes have an excess or a deficit, which may be changed between
 * two calls of `saturate` while the flow stays. Push-relabel, first in first out, with global relabelling.
 */
export class CutNetwork {
  nodes = 0;
  /** Negative for a deficit. */
  readonly excess: Float64Array;
  /** The arcs of a node are a list from `first`. Arc `a ^ 1` is the reverse of arc `a`. */
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly head: Int32Array;
  private readonly room: Float64Array;
  private readonly label: Int32Array;
  private readonly queue: Int32Array;
  private arcs = 0;

  constructor(maxNodes: number, maxLinks: number) {
    this.excess = new Float64Array(maxNodes);
    this.first = new Int32Array(maxNodes);
    this.label = new Int32Array(maxNodes);
    this.queue = new Int32Array(4 * maxNodes);
    this.next = new Int32Array(2 * maxLinks);
    this.head = new Int32Array(2 * maxLinks);
    this.room = new Float64Array(2 * maxLinks);
  }

  clear(): void {
    this.nodes = this.arcs = 0;
  }

  addNode(): number {
    this.first[this.nodes] = -1;
    this.excess[this.nodes] = 0;
    return this.nodes++;
  }

  link(from: number, to: number, forward: number, backward: number): void {
    this.addArc(from, to, forward);
    this.addArc(to, from, backward);
  }

  /** Sends excess to deficits until no more can get there. */
  saturate(): void {
    const { first, next, head, room, excess, label, queue, nodes } = this;
    for (;;) {
      this.labelByDistance();
      let waiting = 0;
      for (let node = 0; node < nodes; node++)
        if (excess[node] > DUST && label[node] < STRANDED) queue[waiting++] = node;
      if (waiting === 0) return;
      // After a few visits for each node the labels are stale, and measuring them afresh is cheaper.
      for (let at = 0; at < waiting && waiting < 3 * nodes; at++) {
        const node = queue[at];
        let lowest = STRANDED;
        for (let arc = first[node]; arc >= 0 && excess[node] > DUST; arc = next[arc]) {
          if (room[arc] <= DUST) continue;
          const to = head[arc];
          if (label[to] >= label[node]) {
            lowest = Math.min(lowest, label[to] + 1);
            continue;
          }
          const sent = Math.min(excess[node], room[arc]);
          room[arc] -= sent;
          room[arc ^ 1] += sent;
          excess[node] -= sent;
          if (excess[to] <= DUST && excess[to] + sent > DUST) queue[waiting++] = to;
          excess[to] += sent;
        }
        if (excess[node] <= DUST) continue;
        label[node] = lowest;
        if (lowest < nodes) queue[waiting++] = node;
      }
    }
  }

  /**
   * After `saturate`: marks the source side of a minimum cut, and takes the cut's arcs out of the network. Nodes
   * that are marked already stay so wherever the cut allows it.
   */
  split(onSourceSide: Uint8Array): void {
    const { first, next, head, room, queue } = this;
    let found = 0;
    for (let node = 0; node < this.nodes; node++) {
      const marked = this.excess[node] > DUST || (onSourceSide[node] === 1 && this.label[node] === STRANDED);
      onSourceSide[node] = marked ? 1 : 0;
      if (marked) queue[found++] = node;
    }
    for (let at = 0; at < found; at++) {
      for (let arc = first[queue[at]]; arc >= 0; arc = next[arc]) {
        if (room[arc] <= DUST || onSourceSide[head[arc]]) continue;
        onSourceSide[head[arc]] = 1;
        queue[found++] = head[arc];
      }
    }
    for (let arc = 0; arc < this.arcs; arc++)
      if (onSourceSide[head[arc]] !== onSourceSide[head[arc ^ 1]]) room[arc] = 0;
  }

  private labelByDistance(): void {
    const { first, next, head, room, label, queue } = this;
    let found = 0;
    for (let node = 0; node < this.nodes; node++) {
      label[node] = this.excess[node] < -DUST ? 0 : STRANDED;
      if (label[node] === 0) queue[found++] = node;
    }
    for (let at = 0; at < found; at++) {
      const node = queue[at];
      for (let arc = first[node]; arc >= 0; arc = next[arc]) {
        if (room[arc ^ 1] <= DUST || label[head[arc]] !== STRANDED) continue;
        label[head[arc]] = label[node] + 1;
        queue[found++] = head[arc];
      }
    }
  }

  private addArc(from: number, to: number, room: number): void {
    const arc = this.arcs++;
    this.head[arc] = to;
    this.room[arc] = room;
    this.next[arc] = this.first[from];
    this.first[from] = arc;
  }
}

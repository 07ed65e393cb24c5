import type { Circuit } from './circuit.js';
import type { Edge, Vertex } from './vertex.js';

/** Levels start this far apart, so that a few buffers fit between two without moving what follows. */
const GAP = 6;

const orders = (edge: Edge): boolean => !edge.cut && !edge.feedsBack;

/** Keeps each vertex's level above those of its inputs, and breaks the loops that would prevent it. */
export class Levels {
  /** The edges that are left out. */
  cuts: readonly Edge[] = [];
  highest = 0;

  constructor(private readonly circuit: Circuit) {}

  /** Follows a change of edges, of which those are new. Returns the edges that were cut or mended. */
  update(added: readonly Edge[]): Edge[] {
    if (this.cuts.length === 0 && this.raise(added)) return [];
    const before = new Set(this.cuts);
    const vertices = this.circuit.all();
    for (const edge of before) edge.cut = false;
    this.cuts = [];
    if (this.assign(vertices).length > 0) {
      this.cuts = this.cutLoops(vertices);
      // What is still stuck lies on or behind a loop through a register's clock, which is real and must stay.
      for (const stuck of this.assign(vertices))
        for (const edge of stuck.into) if (edge.passage.kind === 'launch') edge.feedsBack = true;
      this.assign(vertices);
    }
    return [...before, ...this.cuts].filter((edge) => edge.cut !== before.has(edge));
  }

  /** Pushes up what follows the new edges. It gives up when starting afresh is cheaper, and so on any loop. */
  private raise(added: readonly Edge[]): boolean {
    const budget = this.circuit.vertices.length / 4;
    const waiting = [...added];
    for (const edge of waiting) {
      if (waiting.length > budget) return false;
      if (!orders(edge) || edge.to.level > edge.from.level) continue;
      edge.to.level = edge.from.level + 1;
      this.highest = Math.max(this.highest, edge.to.level);
      for (const next of edge.to.outOf) waiting.push(next);
    }
    return true;
  }

  /** Kahn's method. Returns the vertices that it could not reach for a loop. */
  private assign(vertices: readonly Vertex[]): Vertex[] {
    const unseen = new Int32Array(this.circuit.vertices.length);
    for (const vertex of vertices) {
      vertex.level = 0;
      for (const edge of vertex.into) if (orders(edge)) unseen[vertex.id]++;
    }
    const ready = vertices.filter(({ id }) => unseen[id] === 0);
    this.highest = 0;
    for (const { level, outOf } of ready) {
      for (const edge of outOf) {
        if (!orders(edge)) continue;
        edge.to.level = Math.max(edge.to.level, level + GAP);
        this.highest = Math.max(this.highest, level + GAP);
        if (--unseen[edge.to.id] === 0) ready.push(edge.to);
      }
    }
    return vertices.filter(({ id }) => unseen[id] > 0);
  }

  /** Searches depth first from the vertices that nothing drives, so that the edge which is cut is the one that feeds back. */
  private cutLoops(vertices: readonly Vertex[]): Edge[] {
    const combinational = ({ passage: { kind } }: Edge): boolean =>
      kind !== 'launch' && kind !== 'transparent';
    const next = new Int32Array(this.circuit.vertices.length).fill(-1);
    const done = new Uint8Array(next.length);
    const cuts: Edge[] = [];
    const starts = vertices.filter(({ into }) => !into.some(combinational));
    for (const root of [...starts, ...vertices]) {
      if (done[root.id]) continue;
      next[root.id] = 0;
      for (const stack = [root]; stack.length > 0;) {
        const { id, outOf } = stack[stack.length - 1];
        const edge = outOf.at(next[id]++);
        if (!edge) {
          done[id] = 1;
          stack.pop();
        } else if (!combinational(edge) || done[edge.to.id]) continue;
        else if (next[edge.to.id] >= 0) {
          edge.cut = true;
          cuts.push(edge);
        } else {
          next[edge.to.id] = 0;
          stack.push(edge.to);
        }
      }
    }
    return cuts;
  }
}

import { pinName } from '@cellwright/model';
import type { Circuit } from './circuit.js';
import type { Edges } from './edges.js';

export interface Ordering {
  /** The vertices, each after all that lead to it. */
  readonly order: Int32Array;
  /** By edge: 1 if it was left out to break a loop. */
  readonly cut: Uint8Array;
}

const [NEW, OPEN, DONE] = [0, 1, 2];

/**
 * Searches depth first from the vertices that nothing drives, so that the edge which is cut in a loop is the one
 * that feeds back. Registers end a search: an ideal clock does not wait for what is before it.
 */
export function orderVertices(circuit: Circuit, { to, arc, into, outOf }: Edges): Ordering {
  const count = circuit.pinOf.length;
  const [order, stack, state] = [new Int32Array(count), new Int32Array(count), new Uint8Array(count)];
  const cut = new Uint8Array(to.length);
  const next = outOf.start.slice();
  let place = count;
  const search = (root: number): void => {
    state[(stack[0] = root)] = OPEN;
    for (let depth = 0; depth >= 0;) {
      const vertex = stack[depth];
      if (next[vertex] === outOf.start[vertex + 1]) {
        state[(order[--place] = stack[depth--])] = DONE;
        continue;
      }
      const edge = outOf.items[next[vertex]++];
      if (arc[edge]?.kind === 'launch') continue;
      if (state[to[edge]] === OPEN) cut[edge] = 1;
      else if (state[to[edge]] === NEW) state[(stack[++depth] = to[edge])] = OPEN;
    }
  };
  const isStart = (vertex: number): boolean =>
    into.start[vertex] === into.start[vertex + 1] || arc[into.items[into.start[vertex]]]?.kind === 'launch';
  for (let vertex = 0; vertex < count; vertex++) if (state[vertex] === NEW && isStart(vertex)) search(vertex);
  for (let vertex = 0; vertex < count; vertex++) if (state[vertex] === NEW) search(vertex);
  return { order, cut };
}

export function loopWarnings({ design, pinOf }: Circuit, { from, to }: Edges, cut: Uint8Array): string[] {
  const places = new Set<string>();
  const name = (vertex: number): string => pinName(design, pinOf[vertex]);
  cut.forEach((isCut, edge) => isCut && places.add(`from ${name(from[edge])} to ${name(to[edge])}`));
  if (places.size === 0) return [];
  const more = places.size > 3 ? ` and in ${places.size - 3} more places` : '';
  return [
    `A combinational loop was broken by leaving out the step ${[...places].slice(0, 3).join(', ')}${more}.`,
  ];
}

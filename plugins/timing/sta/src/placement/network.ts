import type { DelayModel, Groups, LookupTable, Transition } from '@cellwright/model';

/** A deadline for one node: its slack is `due` less the margin, such as a setup time, less its arrival. */
export interface Check {
  readonly node: number;
  readonly transition: Transition;
  readonly due: number;
  readonly margin?: LookupTable;
  readonly clockSlew: number;
}

/**
 * The timing graph, with all that does not depend on the placement worked out: clocks, constants, loops and
 * exceptions. Only what can bear on a slack is in it. Vertices are numbered so that each comes after its inputs.
 *
 * - A **step** makes one transition of a vertex from one of an earlier vertex. It has a delay and gives a slew.
 * - A **node** holds the latest arrival of one transition of a vertex, among the paths with one tag.
 * - A **link** takes a node, or a start time, over a step to another node.
 *
 * Vertex v has the steps from `stepStart[v]` up to `stepStart[v + 1]`, and so on for the other starts.
 */
export interface Network {
  readonly pin: Int32Array;
  readonly fanout: Groups;
  /** For each design pin, the vertices that its net's wire bears on: `vertex[2 × pin]` and the next, or -1. */
  readonly vertex: Int32Array;
  /** By design pin. */
  readonly drives: Uint8Array;

  readonly stepStart: Int32Array;
  /** Its input slew: 2 × vertex + transition, or the complement (~) of an index into `fixed`. */
  readonly stepInput: Int32Array;
  readonly stepTransition: Uint8Array;
  /** Undefined for a wire. */
  readonly stepModel: readonly (DelayModel | undefined)[];

  readonly nodeStart: Int32Array;
  readonly nodeVertex: Int32Array;
  readonly nodeTransition: Uint8Array;

  readonly linkStart: Int32Array;
  /** A node, or the complement of an index into `fixed`. */
  readonly linkFrom: Int32Array;
  readonly linkStep: Int32Array;

  /** Slews and times that the constraints give. */
  readonly fixed: readonly number[];
  readonly endpoints: readonly { readonly vertex: number; readonly checks: readonly Check[] }[];
  /** By vertex: its index in `endpoints`, or -1. */
  readonly endpoint: Int32Array;
  /** By 2 × pin + transition, in picofarads. */
  readonly pinLoad: Float64Array;
  readonly slewPerTimeConstant: number;
  readonly warnings: readonly string[];
}

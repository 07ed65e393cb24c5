import type { DelayModel, TimingArc, TimingCell, TimingPin, Transition } from '@cellwright/model';
import type { Marks } from '../constraints/marks.js';

/** A pin as it drives its net or as it listens to it. A pin that does both has two vertices. */
export class Vertex {
  /** 2 × pin, plus 1 for listening. */
  readonly id: number;
  net = -1;
  /** By corner, what the library says of its cell and of it. */
  types: readonly (TimingCell | undefined)[] = [];
  models: readonly (TimingPin | undefined)[] = [];
  /** The value at which it is held, if it never switches. */
  held: boolean | undefined = undefined;
  into: Edge[] = [];
  outOf: Edge[] = [];
  /** Above that of every vertex that leads to it, except by an edge that is cut or feeds back. */
  level = 0;

  constructor(
    readonly pin: number,
    readonly drives: boolean,
    readonly cell: number,
    /** Within its cell. */
    readonly name: string,
    readonly isPort: boolean,
    readonly marks: Marks | undefined,
  ) {
    this.id = 2 * pin + (drives ? 0 : 1);
  }
}

/** One transition of a gate's input causes one of its output. */
export interface Way {
  readonly input: Transition;
  readonly output: Transition;
  readonly model: DelayModel;
}

/** The four pairs of transitions have a number each, for bit sets and for arrays. */
export const pairOf = (input: number, output: number): number => 2 * input + output;
export const PAIRS = 4;

/** All the arcs of one kind between two pins of a cell, or else a wire. */
export interface Passage {
  readonly kind: 'wire' | Exclude<TimingArc['kind'], 'set-reset'>;
  /** By corner. */
  readonly ways: readonly (readonly Way[])[];
  /** A bit for each pair of transitions that passes. */
  readonly pairs: number;
}

export const WIRE: Passage = { kind: 'wire', ways: [], pairs: (1 << pairOf(0, 0)) | (1 << pairOf(1, 1)) };

export class Edge {
  /** It is left out, to break a combinational loop. */
  cut = false;
  /** It may lead to a lower level: through an open latch, or from a register that gates its own clock. */
  feedsBack: boolean;
  /** `PAIRS` for each view of the sign-off timer. */
  readonly delays: number[];

  constructor(
    readonly from: Vertex,
    readonly to: Vertex,
    public passage: Passage,
    /** For a wire, the place of the listener among its net's pins. */
    readonly node: number,
    blank: readonly number[],
  ) {
    this.feedsBack = passage.kind === 'transparent';
    this.delays = blank.slice();
  }

  passes(input: number, output: number): boolean {
    return !this.cut && (this.passage.pairs & (1 << pairOf(input, output))) !== 0;
  }
}

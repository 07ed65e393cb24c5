import type { EditStep } from '@cellwright/model';
import { passagesTo } from './arcs.js';
import type { Circuit } from './circuit.js';
import { Constants } from './constants.js';
import { Levels } from './levels.js';
import { Edge, PAIRS, WIRE } from './vertex.js';
import type { Passage, Vertex } from './vertex.js';

/** What has to be timed again after some edits. */
export interface GraphChanges {
  /** The ids of the vertices that are new or gone, or whose edges or library pins have changed. */
  readonly vertices: ReadonlySet<number>;
  /** The nets whose pins have changed, and those whose pins may only have moved. */
  readonly nets: ReadonlySet<number>;
  readonly moved: ReadonlySet<number>;
}

const isOpen = (vertex: Vertex): boolean => vertex.held === undefined && !vertex.marks?.disabled;

/** The pins of a circuit and the ways between them. It notes an editor's steps, and catches up when asked to. */
export class TimingGraph {
  readonly levels: Levels;
  private readonly constants: Constants;
  private readonly blank: readonly number[];
  private pins = new Set<number>();
  private moved = new Set<number>();

  constructor(
    readonly circuit: Circuit,
    /** How many sets of delays each edge holds. */
    views: number,
  ) {
    this.levels = new Levels(circuit);
    this.constants = new Constants(circuit);
    this.blank = Array.from({ length: PAIRS * views }, () => NaN);
    for (let pin = 0; pin < circuit.editor.count('pin'); pin++) this.pins.add(pin);
  }

  get isStale(): boolean {
    return this.pins.size + this.moved.size > 0;
  }

  note({ part, index }: EditStep): void {
    const { editor } = this.circuit;
    if (part === 'pin') this.pins.add(index);
    else if (part === 'net') this.moved.add(index);
    else for (const pin of editor.pinsOfCell(index)) this.moved.add(editor.pin(pin).net);
  }

  update(): GraphChanges {
    const { circuit, constants, pins, moved } = this;
    this.pins = new Set();
    this.moved = new Set();
    const cells = new Set<number>();
    const nets = new Set<number>();
    const rewired = new Set<number>();
    const touched = new Set<number>();
    for (const pin of pins) {
      const before = [circuit.vertices[2 * pin], circuit.vertices[2 * pin + 1]];
      const oldNet = circuit.at(pin)?.net;
      circuit.refresh(pin);
      before.forEach((old, listens) => {
        const now = circuit.vertices[2 * pin + listens];
        const reconnected = old !== now || now?.net !== oldNet;
        if (old && oldNet !== undefined) {
          constants.notice(old);
          cells.add(old.cell);
          touched.add(old.id);
          if (reconnected) rewired.add(oldNet);
        }
        if (!now) return;
        cells.add(now.cell);
        (reconnected ? rewired : nets).add(now.net);
      });
    }

    for (const cell of cells) for (const vertex of circuit.ofCell(cell)) constants.notice(vertex);
    for (const net of rewired) {
      constants.noticeNet(net);
      for (const vertex of circuit.ofNet(net)) constants.notice(vertex);
    }
    for (const { cell, net } of constants.update()) {
      cells.add(cell);
      rewired.add(net);
    }

    const added: Edge[] = [];
    let relinked = rewired.size > 0;
    for (const cell of cells) relinked = this.linkCell(cell, added, touched) || relinked;
    for (const net of rewired) {
      this.linkNet(net, added, touched);
      nets.add(net);
    }
    for (const { from, to } of relinked ? this.levels.update(added) : []) touched.add(from.id).add(to.id);
    return { vertices: touched, nets, moved };
  }

  /** Returns whether its edges now join other pins. After most swaps of masters they do not, and are kept. */
  private linkCell(cell: number, added: Edge[], touched: Set<number>): boolean {
    const { circuit } = this;
    const vertices = circuit.ofCell(cell);
    const known = circuit.knownPins(cell);
    const wanted: { from: Vertex; to: Vertex; passage: Passage }[] = [];
    const present: Edge[] = [];
    let leaving = 0;
    for (const to of vertices) {
      touched.add(to.id);
      for (const edge of to.outOf) if (edge.passage !== WIRE) leaving++;
      if (!to.drives) continue;
      for (const edge of to.into) present.push(edge);
      for (const passage of isOpen(to) ? passagesTo(to, known) : []) {
        const from = circuit.sibling(to, passage.from);
        const banned = to.marks?.bans.some(
          (ban) => (ban.from ?? passage.from) === passage.from && (ban.to ?? to.name) === to.name,
        );
        if (from && isOpen(from) && !banned) wanted.push({ from, to, passage });
      }
    }
    const same = ({ from, to, passage }: Edge, at: number): boolean =>
      from === wanted[at].from && to === wanted[at].to && passage.kind === wanted[at].passage.kind;
    if (present.length === wanted.length && leaving === wanted.length && present.every(same)) {
      present.forEach((edge, at) => (edge.passage = wanted[at].passage));
      return false;
    }
    for (const vertex of vertices) {
      if (vertex.drives) vertex.into = [];
      vertex.outOf = vertex.outOf.filter(({ passage }) => passage === WIRE);
    }
    for (const { from, to, passage } of wanted) added.push(this.join(from, to, passage, -1));
    return true;
  }

  private linkNet(net: number, added: Edge[], touched: Set<number>): void {
    const { circuit } = this;
    const vertices = circuit.ofNet(net);
    for (const vertex of vertices) {
      touched.add(vertex.id);
      if (vertex.drives) vertex.outOf = vertex.outOf.filter(({ passage }) => passage !== WIRE);
      else vertex.into = [];
    }
    for (const from of vertices) {
      if (!from.drives || !isOpen(from)) continue;
      circuit.editor.pinsOfNet(net).forEach((pin, node) => {
        const to = circuit.vertices[2 * pin + 1];
        if (to && pin !== from.pin && isOpen(to)) added.push(this.join(from, to, WIRE, node));
      });
    }
  }

  private join(from: Vertex, to: Vertex, passage: Passage, node: number): Edge {
    const edge = new Edge(from, to, passage, node, this.blank);
    from.outOf.push(edge);
    to.into.push(edge);
    return edge;
  }
}

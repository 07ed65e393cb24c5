import { literalValue, logicValue } from '@cellwright/model';
import type { Circuit } from './circuit.js';
import type { Vertex } from './vertex.js';

function ownValue({ marks, models }: Vertex): boolean | undefined {
  const logic = models[0]?.function;
  return marks?.held ?? (typeof logic === 'boolean' ? logic : undefined);
}

/** Sets `held` on the pins that never switch: those that ties and case analysis hold, and what follows from them. */
export class Constants {
  private readonly seeds = new Set<Vertex>();
  private readonly literals = new Set<number>();
  private held: Vertex[] = [];
  private stale = false;

  constructor(private readonly circuit: Circuit) {}

  /** Takes note of a vertex that is new, gone or changed, or whose cell or net is. */
  notice(vertex: Vertex): void {
    if (ownValue(vertex) !== undefined) this.seeds.add(vertex);
    if (vertex.held !== undefined || this.seeds.has(vertex)) this.stale = true;
  }

  noticeNet(net: number): void {
    if (this.literalOf(net) === undefined) return;
    this.literals.add(net);
    this.stale = true;
  }

  /** Spreads all constants afresh if any may have changed, as they are few. Returns the vertices that did change. */
  update(): Vertex[] {
    if (!this.stale) return [];
    this.stale = false;
    const before = new Map(this.held.map((vertex) => [vertex, vertex.held]));
    for (const vertex of this.held) vertex.held = undefined;
    this.held = [];
    this.spread();
    const changed = [...before.keys(), ...this.held].filter((vertex) => vertex.held !== before.get(vertex));
    return changed.filter((vertex) => this.circuit.vertices[vertex.id] === vertex);
  }

  private literalOf(net: number): boolean | undefined {
    const { editor } = this.circuit;
    return editor.has('net', net) ? literalValue(editor.net(net).name) : undefined;
  }

  private spread(): void {
    const { circuit } = this;
    for (const seed of this.seeds) {
      const value = circuit.vertices[seed.id] === seed ? ownValue(seed) : undefined;
      if (value === undefined) this.seeds.delete(seed);
      else this.hold(seed, value);
    }
    for (const net of this.literals) this.holdNet(net, this.literalOf(net), 0);
    for (const vertex of this.held) {
      if (vertex.drives) {
        this.holdNet(vertex.net, vertex.held, 1);
        continue;
      }
      const known = circuit.knownPins(vertex.cell) ?? new Map<string, boolean>();
      for (const output of circuit.ofCell(vertex.cell)) {
        const [model] = output.models;
        if (model?.function !== undefined && logicValue(model.floatsWhen ?? false, known) === false)
          this.hold(output, logicValue(model.function, known));
      }
    }
  }

  private hold(vertex: Vertex, value: boolean | undefined): void {
    if (value === undefined || vertex.held !== undefined) return;
    vertex.held = value;
    this.held.push(vertex);
  }

  private holdNet(net: number, value: boolean | undefined, drivers: number): void {
    const vertices = this.circuit.ofNet(net);
    if (vertices.filter(({ drives }) => drives).length !== drivers) return;
    for (const vertex of vertices) this.hold(vertex, value);
  }
}

import { Column, EARLY, groupByKey, LATE, TRANSITIONS } from '@cellwright/model';
import type { DelayModel, Transition } from '@cellwright/model';
import { edgeTime } from '../constraints/clock-edges.js';
import { Tags } from '../constraints/tags.js';
import type { Circuit } from '../graph/circuit.js';
import { gapsIn } from '../graph/gaps.js';
import { TimingGraph } from '../graph/graph.js';
import type { Edge, Vertex } from '../graph/vertex.js';
import { Captures } from '../paths/captures.js';
import type { Capture } from '../paths/captures.js';
import { ClockNetwork, startsClocks } from '../paths/clock-network.js';
import { Deadlines } from '../paths/deadlines.js';
import { outsideWays } from '../paths/drivers.js';
import { endsPaths, Starts } from '../paths/starts.js';
import type { Start } from '../paths/starts.js';
import type { Check, Network } from './network.js';
import { bearingVertices } from './relevance.js';

const ALONG_WIRE = TRANSITIONS.map((transition) => ({
  input: transition,
  output: transition,
  model: undefined,
}));

/** Builds a `Network` one vertex at a time, in order, by carrying tags forwards. */
export class Compiler {
  private readonly graph: TimingGraph;
  private readonly clocks: ClockNetwork;
  private readonly tags: Tags;
  private readonly starts: Starts;
  private readonly deadlines: Deadlines;
  /** By the id of a vertex of the graph: its number in the network, or -1. */
  private readonly numberOf: Int32Array;
  private readonly pin = new Column(Int32Array);
  private readonly feeds = { from: new Column(Int32Array), to: new Column(Int32Array) };
  private readonly steps = { start: [0], input: new Column(Int32Array), transition: new Column(Uint8Array) };
  private readonly stepModel: (DelayModel | undefined)[] = [];
  private readonly nodes = {
    start: [0],
    tag: [] as number[],
    vertex: new Column(Int32Array),
    transition: new Column(Uint8Array),
  };
  private readonly links = {
    from: new Column(Int32Array),
    step: new Column(Int32Array),
    to: new Column(Int32Array),
  };
  private readonly fixed = new Map<number, number>();
  private readonly endpoints: Network['endpoints'][number][] = [];

  constructor(private readonly circuit: Circuit) {
    this.graph = new TimingGraph(circuit, 0);
    this.clocks = new ClockNetwork(this.graph);
    for (const id of this.graph.update().vertices) this.clocks.agenda.add(id);
    this.clocks.update(() => undefined);
    this.tags = new Tags(circuit, LATE);
    this.starts = new Starts(circuit, this.clocks, this.tags, LATE);
    this.deadlines = new Deadlines(circuit, this.tags, LATE);
    this.numberOf = new Int32Array(circuit.vertices.length).fill(-1);
  }

  compile(): Network {
    const { circuit, clocks, steps, nodes } = this;
    const captures = new Captures(circuit, clocks, LATE, 0);
    for (const vertex of bearingVertices(circuit, clocks, captures, this.tags.hasDelays)) {
      this.numberOf[vertex.id] = this.pin.length;
      this.pin.push(vertex.pin);
      for (const edge of vertex.into) {
        if (edge.passage.kind === 'launch') this.addLaunch(edge);
        else if (edge.passage.kind !== 'transparent' && !edge.cut) this.addEdge(edge);
      }
      if (vertex.isPort ? vertex.drives : vertex.marks && !endsPaths(vertex)) this.addStarts(vertex);
      steps.start.push(this.stepModel.length);
      nodes.start.push(nodes.tag.length);
      this.addChecks(vertex, captures.at(vertex));
    }
    return this.pack();
  }

  private addStarts(vertex: Vertex): void {
    const driver = this.circuit.constraints.ports.get(vertex.cell)?.driver;
    for (const transition of TRANSITIONS) {
      const starts = this.starts.at(vertex, transition);
      if (starts.length === 0 && !vertex.isPort) continue;
      for (const { slew, model } of outsideWays(driver?.[transition], transition)) {
        this.addStep(this.fix(slew), transition, model);
        for (const start of starts) this.addStart(start, vertex, transition);
      }
    }
  }

  /** Paths start at a register's output when an ideal clock edge reaches it. */
  private addLaunch(edge: Edge): void {
    for (const { input, output, model } of edge.passage.ways[0]) {
      const points = this.clocks.at(edge.from).filter(({ transition }) => transition === input);
      this.addStep(this.fix(Math.max(0, ...points.map(({ slews }) => slews[LATE]))), output, model);
      if (startsClocks(edge.to)) continue;
      for (const start of this.starts.launching(edge, input)) this.addStart(start, edge.to, output);
    }
  }

  private addStart({ tag, time }: Start, vertex: Vertex, transition: Transition): void {
    this.addLink(this.fix(this.launchTime(tag) + time), tag, vertex, transition);
  }

  private launchTime(tag: number): number {
    return edgeTime(this.circuit.constraints.clocks, this.tags.all[tag].launch);
  }

  private addEdge({ from: source, to, passage }: Edge): void {
    const { nodes } = this;
    const from = this.numberOf[source.id];
    this.feeds.from.push(from);
    this.feeds.to.push(this.pin.length - 1);
    for (const { input, output, model } of passage.kind === 'wire' ? ALONG_WIRE : passage.ways[0]) {
      this.addStep(2 * from + input, output, model);
      // Paths start afresh where a clock is defined. What leads there gives only the slew.
      if (startsClocks(to)) continue;
      if (endsPaths(source))
        for (const start of this.starts.at(source, input)) this.addStart(start, to, output);
      else
        for (let node = nodes.start[from]; node < nodes.start[from + 1]; node++)
          if (nodes.transition.values[node] === input) this.addLink(node, nodes.tag[node], to, output);
    }
  }

  private addStep(input: number, transition: Transition, model?: DelayModel): void {
    this.steps.input.push(input);
    this.steps.transition.push(transition);
    this.stepModel.push(model);
  }

  /** Over the last step, to the node of the vertex at hand that has the path's tag. */
  private addLink(from: number, tagBefore: number, to: Vertex, transition: Transition): void {
    const { nodes, links } = this;
    const vertex = this.pin.length - 1;
    const tag = this.tags.pass(tagBefore, to, transition);
    if (this.tags.all[tag].dead) return;
    let node = nodes.start[vertex];
    while (
      node < nodes.tag.length &&
      (nodes.tag[node] !== tag || nodes.transition.values[node] !== transition)
    )
      node++;
    if (node === nodes.tag.length) {
      nodes.tag.push(tag);
      nodes.vertex.push(vertex);
      nodes.transition.push(transition);
    }
    links.from.push(from);
    links.step.push(this.stepModel.length - 1);
    links.to.push(node);
  }

  private addChecks(at: Vertex, captures: readonly Capture[]): void {
    const { nodes } = this;
    const vertex = this.pin.length - 1;
    const checks: Check[] = [];
    for (let node = nodes.start[vertex]; node < nodes.tag.length; node++) {
      for (const capture of captures) {
        const { transition, kind, point } = capture;
        const deadline =
          transition === nodes.transition.values[node] && this.deadlines.of(nodes.tag[node], at, capture);
        if (!deadline) continue;
        const due = this.launchTime(nodes.tag[node]) + deadline.due;
        // A latch's setup time is given against its closing edge. Without borrowing, data is due at the other.
        const margin = kind === 'latch' ? undefined : capture.margin;
        checks.push({ node, transition, due, margin, clockSlew: point?.slews[EARLY] ?? 0 });
      }
    }
    if (checks.length > 0) this.endpoints.push({ vertex, checks });
  }

  private fix(value: number): number {
    if (!this.fixed.has(value)) this.fixed.set(value, this.fixed.size);
    return ~(this.fixed.get(value) as number);
  }

  private pack(): Network {
    const { steps, nodes, links, feeds } = this;
    const { circuit } = this;
    const { design } = circuit.editor;
    const byNode = groupByKey(links.to.toArray(), nodes.tag.length);
    const fanout = groupByKey(feeds.from.toArray(), this.pin.length);
    const endpoint = new Int32Array(this.pin.length).fill(-1);
    this.endpoints.forEach(({ vertex }, index) => (endpoint[vertex] = index));
    const pinLoad = new Float64Array(2 * design.pins.count);
    for (let pin = 0; pin < design.pins.count; pin++) {
      const load =
        circuit.at(pin)?.models[0]?.capacitance ?? circuit.constraints.ports.get(design.pins.cell[pin])?.load;
      for (const transition of TRANSITIONS) pinLoad[2 * pin + transition] = load?.[transition] ?? 0;
    }
    return {
      pin: this.pin.toArray(),
      fanout: { start: fanout.start, items: fanout.items.map((feed) => feeds.to.values[feed]) },
      vertex: this.numberOf,
      drives: new Uint8Array(design.pins.count).map((_, pin) =>
        Number(circuit.vertices[2 * pin] !== undefined),
      ),
      stepStart: Int32Array.from(steps.start),
      stepInput: steps.input.toArray(),
      stepTransition: steps.transition.toArray(),
      stepModel: this.stepModel,
      nodeStart: Int32Array.from(nodes.start),
      nodeVertex: nodes.vertex.toArray(),
      nodeTransition: nodes.transition.toArray(),
      linkStart: byNode.start,
      linkFrom: byNode.items.map((link) => links.from.values[link]),
      linkStep: byNode.items.map((link) => links.step.values[link]),
      fixed: [...this.fixed.keys()],
      endpoints: this.endpoints,
      endpoint,
      pinLoad,
      slewPerTimeConstant: circuit.library.slewPerTimeConstant,
      warnings: [...gapsIn(this.graph), ...latchWarnings(circuit)],
    };
  }
}

function latchWarnings(circuit: Circuit): string[] {
  const passing = circuit
    .all()
    .filter(({ into }) => into.some(({ passage }) => passage.kind === 'transparent'));
  const { size } = new Set(passing.map(({ cell }) => cell));
  return size > 0
    ? [`While cells are placed, latches (${size} here) borrow no time: their data is due when they open.`]
    : [];
}

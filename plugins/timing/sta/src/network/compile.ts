import { Column, groupByKey, TRANSITIONS } from '@cellwright/model';
import type { DelayModel, Transition } from '@cellwright/model';
import { clockEdge, clockOf, edgeTime, latencyOf, UNCLOCKED } from '../graph/clocks.js';
import type { ClockEdge } from '../graph/clocks.js';
import type { TimingGraph } from '../graph/index.js';
import { dueTime, findCaptures } from './deadlines.js';
import type { Capture } from './deadlines.js';
import { causes, outsideSteps } from './drivers.js';
import type { Check, Network } from './network.js';
import { bearingVertices } from './relevance.js';
import { DROPPED, Tags } from './tags.js';

/** Builds a `Network` one vertex at a time, in order, by carrying tags forwards. */
export class Compiler {
  private readonly tags: Tags;
  /** Paths that no clock launches matter only under a maximum delay. */
  private readonly unclocked: readonly ClockEdge[];
  /** By vertex of the graph: its number in the network, or -1. */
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
  private linking = true;

  constructor(private readonly graph: TimingGraph) {
    const { circuit } = graph;
    this.tags = new Tags(circuit);
    this.unclocked = circuit.constraints.exceptions.some(({ rule }) => rule.kind === 'max-delay')
      ? [UNCLOCKED]
      : [];
    this.numberOf = new Int32Array(circuit.pinOf.length).fill(-1);
  }

  compile(): Network {
    const { circuit, edges, order, cut } = this.graph;
    const captures = findCaptures(this.graph);
    const bears = bearingVertices(this.graph, captures, this.unclocked.length > 0);
    const sources = new Set(
      circuit.constraints.clocks.flatMap((clock) =>
        clock.sources.flatMap((source) => [...circuit.pinsAt(source)]),
      ),
    );
    for (const vertex of order) {
      if (!bears[vertex]) continue;
      const pin = circuit.pinOf[vertex];
      this.numberOf[vertex] = this.pin.length;
      this.pin.push(pin);
      const isSource = vertex === pin && (circuit.isPort(pin) ? circuit.drives[pin] === 1 : sources.has(pin));
      // Paths start afresh where a clock is defined. What leads there gives only the slew.
      this.linking = !isSource;
      for (let at = edges.into.start[vertex]; at < edges.into.start[vertex + 1]; at++) {
        const edge = edges.into.items[at];
        if (edges.arc[edge]?.kind === 'launch') this.addLaunch(edge, pin);
        else if (!cut[edge]) this.addEdge(edge);
      }
      this.linking = true;
      if (isSource) this.addInput(pin);
      this.steps.start.push(this.stepModel.length);
      this.nodes.start.push(this.nodes.tag.length);
      this.addChecks(pin, captures.get(vertex));
    }
    return this.pack();
  }

  /** Paths start at an input after its delay. A clock that is used as data starts them with its edges. */
  private addInput(pin: number): void {
    const { design, constraints } = this.graph.circuit;
    const port = constraints.ports.get(design.pins.cell[pin]);
    const clocks = this.graph.clocked.get(pin);
    for (const transition of TRANSITIONS) {
      const given = (port?.inputDelays ?? []).filter((delay) => delay.transition === transition);
      const starts = clocks
        ? clocks.map((rising) => ({ edge: rising ^ transition, delay: 0 }))
        : given.length > 0
          ? given.map(({ clock, clockEdge: which, delay }) => ({ edge: clockEdge(clock, which), delay }))
          : this.unclocked.map((edge) => ({ edge, delay: 0 }));
      for (const { slew, model } of outsideSteps(port?.driver[transition], transition)) {
        this.addStep(this.fix(slew), transition, model);
        for (const { edge, delay } of starts) this.addStart(edge, delay, [[pin, transition]], transition);
      }
    }
  }

  /** Paths start at a register's output when an ideal clock edge reaches it. */
  private addLaunch(edge: number, pin: number): void {
    const { circuit, edges, clocked } = this.graph;
    const { trigger = 0, models = [] } = edges.arc[edge] ?? {};
    const launches = clocked.get(edges.from[edge])?.map((rising) => rising ^ trigger);
    const slews = launches?.map((launch) => circuit.constraints.clocks[clockOf(launch)].slew[trigger]) ?? [];
    const clockPin = circuit.pinOf[edges.from[edge]];
    for (const transition of TRANSITIONS) {
      if (!models[transition]) continue;
      this.addStep(this.fix(Math.max(0, ...slews)), transition, models[transition]);
      for (const launch of launches ?? this.unclocked)
        this.addStart(
          launch,
          0,
          [
            [clockPin, trigger],
            [pin, transition],
          ],
          transition,
        );
    }
  }

  private addStart(
    edge: ClockEdge,
    delay: number,
    pins: [number, Transition][],
    transition: Transition,
  ): void {
    const { clocks } = this.graph.circuit.constraints;
    const time = edgeTime(clocks, edge) + latencyOf(clocks, edge) + delay;
    this.addLink(this.fix(time), this.tags.start({ edge, pins }), transition);
  }

  private addEdge(edge: number): void {
    const { nodes, graph } = this;
    const arc = graph.edges.arc[edge];
    const from = this.numberOf[graph.edges.from[edge]];
    this.feeds.from.push(from);
    this.feeds.to.push(this.pin.length - 1);
    for (const output of TRANSITIONS) {
      for (const input of TRANSITIONS) {
        if (!causes(arc, graph.edges.sense[edge], input, output)) continue;
        this.addStep(2 * from + input, output, arc?.models[output]);
        for (let node = nodes.start[from]; node < nodes.start[from + 1]; node++)
          if (nodes.transition.values[node] === input) this.addLink(node, nodes.tag[node], output);
      }
    }
  }

  private addStep(input: number, transition: Transition, model?: DelayModel): void {
    this.steps.input.push(input);
    this.steps.transition.push(transition);
    this.stepModel.push(model);
  }

  /** Over the last step, to the node of the vertex at hand that has the path's tag. */
  private addLink(from: number, tagBefore: number, transition: Transition): void {
    const { nodes, links } = this;
    const vertex = this.pin.length - 1;
    const tag = this.tags.pass(tagBefore, this.pin.values[vertex], transition);
    if (tag === DROPPED || !this.linking) return;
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

  private addChecks(pin: number, captures?: readonly Capture[]): void {
    if (!captures) return;
    const { nodes, tags } = this;
    const { circuit } = this.graph;
    const vertex = this.pin.length - 1;
    const checks: Check[] = [];
    for (let node = nodes.start[vertex]; node < nodes.tag.length; node++) {
      for (const { edge, transition, lead, margin, clockSlew } of captures) {
        if (transition !== nodes.transition.values[node]) continue;
        const rule = tags.ruleFor(nodes.tag[node], { edge, pins: [[pin, transition]] });
        // A maximum delay to a port takes the place of the clock outside.
        const capture = rule?.kind === 'max-delay' && circuit.isPort(pin) ? UNCLOCKED : edge;
        const due = dueTime(circuit.constraints, tags.launchOf(nodes.tag[node]), capture, rule);
        if (due !== undefined) checks.push({ node, transition, due: due - lead, margin, clockSlew });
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
    const { design, library, constraints, models, listener } = this.graph.circuit;
    const byNode = groupByKey(links.to.toArray(), nodes.tag.length);
    const fanout = groupByKey(feeds.from.toArray(), this.pin.length);
    const endpoint = new Int32Array(this.pin.length).fill(-1);
    this.endpoints.forEach(({ vertex }, index) => (endpoint[vertex] = index));
    const vertex = new Int32Array(2 * design.pins.count);
    const pinLoad = new Float64Array(2 * design.pins.count);
    for (let pin = 0; pin < design.pins.count; pin++) {
      vertex[2 * pin] = this.numberOf[pin];
      vertex[2 * pin + 1] = listener[pin] > pin ? this.numberOf[listener[pin]] : -1;
      const load = models[pin]?.capacitance ?? constraints.ports.get(design.pins.cell[pin])?.load;
      for (const transition of TRANSITIONS) pinLoad[2 * pin + transition] = load?.[transition] ?? 0;
    }
    return {
      pin: this.pin.toArray(),
      fanout: { start: fanout.start, items: fanout.items.map((feed) => feeds.to.values[feed]) },
      vertex,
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
      slewPerTimeConstant: library.slewPerTimeConstant,
      warnings: this.graph.warnings,
    };
  }
}

import { EARLY, LATE, Sense, SIDES, TRANSITIONS } from '@cellwright/model';
import type { Side, Transition } from '@cellwright/model';
import { clockEdge, clockOf, transitionOf, UNCLOCKED } from '../constraints/clock-edges.js';
import type { ClockEdge } from '../constraints/clock-edges.js';
import { Agenda, extend } from '../graph/agenda.js';
import type { TimingGraph } from '../graph/graph.js';
import type { Edge, Vertex } from '../graph/vertex.js';
import { samePoint } from './clock-point.js';
import type { ClockPoint } from './clock-point.js';

/** The delays of one corner, as propagated clocks meet them. */
export interface ClockDelays {
  isPropagated(clock: number): boolean;
  /** With its derate. */
  across(edge: Edge, input: Transition, output: Transition, side: Side): number;
  /** Of what drives an input port. */
  outside(port: Vertex, transition: Transition, side: Side): number;
  slew(vertex: Vertex, transition: Transition, side: Side): number;
}

const NONE: readonly ClockPoint[] = [];
const NO_PAIR = [undefined, undefined];
/** How many pins may lie between a generated clock and the network of its master. */
const LONGEST_DERIVATION = 400;

const carriesClocks = ({ passage: { kind } }: Edge): boolean => kind === 'wire' || kind === 'logic';

/** Follows the clocks from their sources through wires and gates. Without delays, all of them are ideal. */
export class ClockNetwork {
  readonly agenda: Agenda;
  /** The generated clocks that their masters do not reach. */
  readonly detached = new Set<number>();
  private readonly points: (readonly ClockPoint[])[] = [];
  /** By clock, the id of the first vertex at which it starts. */
  private readonly sources = new Map<number, number>();
  /** Where generated clocks start whose latency follows from their masters'. */
  private readonly generators = new Set<number>();

  constructor(
    private readonly graph: TimingGraph,
    private readonly delays?: ClockDelays,
  ) {
    this.agenda = new Agenda(graph);
  }

  at({ id }: Vertex): readonly ClockPoint[] {
    return this.points[id] ?? NONE;
  }

  /** Tells `changed` of each vertex whose points are new. */
  update(changed: (id: number) => void): void {
    const { agenda, points } = this;
    extend(points, this.graph.circuit.vertices.length, NONE);
    // A generated clock hangs on a path through registers, which no point follows. Each round settles one more.
    for (let round = 0, moved = !agenda.isEmpty; moved && round <= this.generators.size + 1; round++) {
      moved = false;
      for (const id of this.generators) agenda.add(id);
      agenda.drain((id, vertex) => {
        const old = points[id];
        const fresh = !vertex ? NONE : startsClocks(vertex) ? this.start(vertex) : this.gather(vertex);
        const deeply = this.generators.has(id);
        if (fresh.length === old.length && fresh.every((point, at) => samePoint(point, old[at], deeply)))
          return;
        points[id] = fresh;
        moved = true;
        changed(id);
        for (const edge of vertex?.outOf ?? []) if (carriesClocks(edge)) agenda.add(edge.to.id);
      });
    }
  }

  /** The latencies of a clock edge that starts or ends a path outside the design. */
  outside(edge: ClockEdge, side: Side): { source: number; network: number } {
    if (edge === UNCLOCKED) return { source: 0, network: 0 };
    const id = this.sources.get(clockOf(edge)) ?? -1;
    const ideal = this.networkLatency(edge, side);
    const inherited = this.inherits(edge) && this.points[id]?.find((point) => point.edge === edge);
    const network = this.isPropagated(edge) ? 0 : ideal;
    return { source: inherited ? inherited.times[side] - network : this.sourceLatency(edge, side), network };
  }

  private isPropagated(edge: ClockEdge): boolean {
    return this.delays?.isPropagated(clockOf(edge)) === true;
  }

  private sourceLatency(edge: ClockEdge, side: Side, vertex?: Vertex): number {
    const { settings, constraints } = this.graph.circuit;
    const occasion = { vertex, clock: clockOf(edge), transition: transitionOf(edge), side };
    return settings.find('source-latency', occasion) ?? constraints.clocks[clockOf(edge)].sourceLatency;
  }

  private networkLatency(edge: ClockEdge, side: Side, vertex?: Vertex): number {
    const { settings, constraints } = this.graph.circuit;
    const occasion = { vertex, clock: clockOf(edge), transition: transitionOf(edge), side };
    return settings.find('network-latency', occasion) ?? constraints.clocks[clockOf(edge)].networkLatency;
  }

  private idealSlews(edge: ClockEdge, transition: Transition): number[] {
    const { settings, constraints } = this.graph.circuit;
    const clock = clockOf(edge);
    return SIDES.map(
      (side) =>
        settings.find('clock-slew', { clock, side, transition }) ??
        constraints.clocks[clock].slew[transition],
    );
  }

  /** Whether its source latency is the time that its master takes to get there. */
  private inherits(edge: ClockEdge): boolean {
    const master = this.graph.circuit.constraints.clocks[clockOf(edge)].derivation?.master;
    if (master === undefined || !this.isPropagated(2 * master)) return false;
    return SIDES.every((side) => this.sourceLatency(edge, side) === 0);
  }

  private start(vertex: Vertex): ClockPoint[] {
    return (vertex.marks?.sources ?? []).flatMap((clock) => {
      this.sources.set(clock, Math.min(vertex.id, this.sources.get(clock) ?? Infinity));
      return TRANSITIONS.map((transition) => this.startEdge(vertex, clockEdge(clock, transition)));
    });
  }

  private startEdge(vertex: Vertex, edge: ClockEdge): ClockPoint {
    const transition = transitionOf(edge);
    const delays = this.isPropagated(edge) ? this.delays : undefined;
    const parents = this.inherits(edge) ? this.derive(vertex, edge) : NO_PAIR;
    const atSource = SIDES.map(
      (side) =>
        parents[side]?.times[side] ??
        this.sourceLatency(edge, side, vertex) +
          (delays && vertex.isPort ? delays.outside(vertex, transition, side) : 0),
    );
    return {
      edge,
      transition,
      propagated: delays !== undefined,
      times: SIDES.map((side) => atSource[side] + (delays ? 0 : this.networkLatency(edge, side, vertex))),
      slews: delays
        ? SIDES.map((side) => delays.slew(vertex, transition, side))
        : this.idealSlews(edge, transition),
      uncertainties: this.uncertaintiesAt(vertex, NO_PAIR),
      spread: Math.abs(atSource[LATE] - atSource[EARLY]),
      place: delays ? vertex.id : ~clockOf(edge),
      parents,
      depth: 1 + Math.max(parents[LATE]?.depth ?? 0, parents[EARLY]?.depth ?? 0),
    };
  }

  /** By side, the point of the master that makes this edge of a generated clock. */
  private derive(source: Vertex, edge: ClockEdge): (ClockPoint | undefined)[] {
    const { derivation } = this.graph.circuit.constraints.clocks[clockOf(edge)];
    const { master = -1, edges, divideBy, invert = false, combinational } = derivation ?? {};
    const transition = transitionOf(edge);
    const follows = divideBy === 1 || combinational ? transition ^ Number(invert) : undefined;
    const cause = edges ? (edges[transition] - 1) % 2 : follows;
    const ofMaster = (points: readonly ClockPoint[]): ClockPoint[] =>
      points.filter((point) => clockOf(point.edge) === master);
    const seen = new Map<Vertex, readonly ClockPoint[]>();
    const search = (vertex: Vertex, left: number): readonly ClockPoint[] => {
      if (vertex !== source && (this.at(vertex).length > 0 || left === 0)) return ofMaster(this.at(vertex));
      if (!seen.has(vertex)) {
        seen.set(vertex, NONE);
        const registers = (way: Edge): boolean => carriesClocks(way) || way.passage.kind === 'launch';
        seen.set(
          vertex,
          this.merge(vertex, registers, (from) => search(from, left - 1)),
        );
      }
      return seen.get(vertex) ?? NONE;
    };
    const direct = ofMaster(this.gather(source));
    const points = (direct.length > 0 ? direct : search(source, LONGEST_DERIVATION)).filter(
      (point) => point.transition === transition && (cause ?? point.edge & 1) === (point.edge & 1),
    );
    this.generators.add(source.id);
    if (points.length === 0) this.detached.add(clockOf(edge));
    else this.detached.delete(clockOf(edge));
    return SIDES.map((side) =>
      points.toSorted((a, b) => a.times[side] - b.times[side]).at(side === LATE ? -1 : 0),
    );
  }

  private gather(vertex: Vertex): readonly ClockPoint[] {
    for (const edge of vertex.into)
      if (this.points[edge.from.id].length > 0)
        return this.merge(vertex, carriesClocks, (from) => this.at(from));
    return NONE;
  }

  /** One point for each clock edge and transition that comes over the chosen edges. */
  private merge(
    vertex: Vertex,
    chosen: (edge: Edge) => boolean,
    pointsAt: (vertex: Vertex) => readonly ClockPoint[],
  ): ClockPoint[] {
    const merged: ClockPoint[] = [];
    let depth = 0;
    for (const edge of vertex.into) {
      for (const point of chosen(edge) ? pointsAt(edge.from) : NONE) {
        for (const transition of TRANSITIONS) {
          if (!edge.passes(point.transition, transition) || !this.admits(vertex, point.edge, transition))
            continue;
          const next = point.propagated
            ? this.delayed(point, edge, transition)
            : this.ideal(point, vertex, transition);
          const at = merged.findIndex((other) => other.edge === next.edge && other.transition === transition);
          if (at < 0) merged.push(next);
          else merged[at] = widest(merged[at], next);
          depth = Math.max(depth, next.depth);
        }
      }
    }
    return merged.map((point) => (point.propagated && point.depth < depth ? { ...point, depth } : point));
  }

  private admits(vertex: Vertex, edge: ClockEdge, transition: Transition): boolean {
    const sense =
      this.graph.circuit.settings.atPin('clock-sense', { vertex, clock: clockOf(edge) }) ?? Sense.Both;
    return (sense & (transition === transitionOf(edge) ? Sense.Positive : Sense.Negative)) !== 0;
  }

  private delayed(point: ClockPoint, edge: Edge, transition: Transition): ClockPoint {
    const delays = this.delays as ClockDelays;
    const times = SIDES.map(
      (side) => point.times[side] + delays.across(edge, point.transition, transition, side),
    );
    return {
      ...point,
      transition,
      times,
      slews: SIDES.map((side) => delays.slew(edge.to, transition, side)),
      uncertainties: this.uncertaintiesAt(edge.to, point.uncertainties),
      spread: Math.abs(times[LATE] - times[EARLY]),
      place: edge.to.id,
      parents: [point, point],
      depth: point.depth + 1,
    };
  }

  private ideal(point: ClockPoint, vertex: Vertex, transition: Transition): ClockPoint {
    if (transition === point.transition && !vertex.marks) return point;
    const { edge } = point;
    const times = SIDES.map((side) => {
      const occasion = { vertex, clock: clockOf(edge), transition: transitionOf(edge), side };
      const own = this.graph.circuit.settings.atPin('network-latency', occasion);
      return own === undefined ? point.times[side] : this.outside(edge, side).source + own;
    });
    const uncertainties = this.uncertaintiesAt(vertex, point.uncertainties);
    return { ...point, transition, times, slews: this.idealSlews(edge, transition), uncertainties };
  }

  private uncertaintiesAt(vertex: Vertex, before: ClockPoint['uncertainties']): ClockPoint['uncertainties'] {
    if (!vertex.marks) return before;
    return SIDES.map(
      (side) => this.graph.circuit.settings.atPin('uncertainty', { vertex, side }) ?? before[side],
    );
  }
}

export function startsClocks({ marks }: Vertex): boolean {
  return marks !== undefined && marks.sources.length > 0;
}

/** The later of two points' late times, and the earlier of their early ones. */
function widest(a: ClockPoint, b: ClockPoint): ClockPoint {
  const late = b.times[LATE] > a.times[LATE] ? b : a;
  const early = b.times[EARLY] < a.times[EARLY] ? b : a;
  const times = [late.times[LATE], early.times[EARLY]];
  const spread = a.propagated ? Math.abs(times[LATE] - times[EARLY]) : a.spread;
  return { ...a, times, spread, parents: [late.parents[LATE], early.parents[EARLY]] };
}

import { SIDES } from '@cellwright/model';
import type { Side } from '@cellwright/model';
import { clockOf } from '../constraints/clock-edges.js';
import { Tags } from '../constraints/tags.js';
import type { Circuit } from '../graph/circuit.js';
import { TimingGraph } from '../graph/graph.js';
import type { Vertex } from '../graph/vertex.js';
import { ClockNetwork, startsClocks } from '../paths/clock-network.js';
import type { ClockPoint } from '../paths/clock-point.js';
import { Delays } from './delays.js';
import type { Shared } from './delays.js';
import type { EffectiveLoad } from './effective-load.js';
import type { Nets } from './nets.js';
import { Tally } from './tally.js';
import { View } from './view.js';

interface Corner {
  /** By side. */
  readonly views: readonly View[];
  readonly clocks: ClockNetwork;
}

/**
 * The passes of the sign-off timer, and what each must do again when another has changed something:
 * graph, ideal clocks, delays, propagated clocks, arrivals with their checks, required times. Each `settle` method
 * runs only those that its answers need.
 */
export class Passes implements Shared {
  readonly graph: TimingGraph;
  /** Where the clocks reach, which is the same at every corner. */
  readonly reach: ClockNetwork;
  readonly corners: readonly Corner[];
  /** These two are by side. */
  readonly views: readonly (readonly View[])[];
  readonly tallies: readonly Tally[];
  private readonly allViews: readonly View[];
  private readonly anyPropagated: boolean;

  constructor(
    private readonly circuit: Circuit,
    readonly nets: Nets,
    readonly calculator: EffectiveLoad,
    /** By clock. */
    private readonly propagated: readonly boolean[],
  ) {
    this.graph = new TimingGraph(circuit, SIDES.length * circuit.corners.length);
    this.reach = new ClockNetwork(this.graph);
    this.anyPropagated = propagated.includes(true);
    const tags = SIDES.map((side) => new Tags(circuit, side));
    this.corners = circuit.corners.map((_, corner) => {
      const delays = SIDES.map((side) => new Delays(this, corner, side));
      const clocks = this.anyPropagated ? this.clocksWith(delays) : this.reach;
      return {
        clocks,
        views: SIDES.map((side) => new View(this.graph, delays[side], clocks, tags[side], corner, side)),
      };
    });
    this.views = SIDES.map((side) => this.corners.map(({ views }) => views[side]));
    this.allViews = this.views.flat();
    this.tallies = this.views.map(
      (views) =>
        new Tally((id) => {
          let least = Infinity;
          for (const { arrivals } of views)
            least = Math.min(least, arrivals.worstCheck(id)?.slack ?? Infinity);
          return least;
        }),
    );
  }

  /** Whether changes were still going round a loop when a pass gave up. */
  get unsettled(): boolean {
    return this.allViews.some(({ arrivals }) => arrivals.agenda.unsettled);
  }

  idealClocks(vertex: Vertex): readonly ClockPoint[] | undefined {
    const points = this.reach.at(vertex);
    if (points.length === 0) return undefined;
    return this.anyPropagated && points.some(({ edge }) => this.propagated[clockOf(edge)])
      ? undefined
      : points;
  }

  settleGraph(): void {
    const { graph, circuit, reach, allViews } = this;
    if (!graph.isStale) return;
    const { vertices, nets, moved } = graph.update();
    for (const id of vertices) {
      reach.agenda.add(id);
      this.touch(id);
    }
    let reached = false;
    reach.update((id) => {
      reached = true;
      for (const { id: near } of this.around(id)) this.touch(near);
    });
    // Whether a gate on a clock is checked hangs on the registers behind it.
    if (reached)
      for (const { captures, arrivals } of allViews)
        for (const id of captures.enables) arrivals.agenda.add(id);
    for (const net of new Set([...nets, ...moved])) {
      const drivers = circuit.ofNet(net).filter(({ drives }) => drives);
      const ideal = drivers.every((driver) => this.idealClocks(driver));
      if (!this.nets.forget(net, !nets.has(net), ideal)) continue;
      for (const { delays } of allViews) for (const { id } of drivers) delays.agenda.add(id);
    }
  }

  settleDelays(side: Side): void {
    this.settleGraph();
    for (const { delays, arrivals, requireds, corner } of this.views[side]) {
      if (delays.agenda.isEmpty) continue;
      const { clocks } = this.corners[corner];
      delays.update((vertex) => {
        arrivals.agenda.add(vertex.id);
        for (const { from } of vertex.into) requireds.agenda.add(from.id);
        if (this.anyPropagated && this.reach.at(vertex).length > 0) clocks.agenda.add(vertex.id);
      });
    }
  }

  settleClocks(): void {
    this.settleGraph();
    if (!this.anyPropagated) return;
    for (const side of SIDES) this.settleDelays(side);
    for (const { clocks, views } of this.corners) {
      clocks.update((id) => {
        for (const { id: near } of this.around(id))
          for (const { arrivals } of views) arrivals.agenda.add(near);
      });
    }
  }

  settleArrivals(side: Side): void {
    this.settleDelays(side);
    this.settleClocks();
    const tally = this.tallies[side];
    for (const { arrivals, requireds } of this.views[side]) {
      if (arrivals.agenda.isEmpty) continue;
      arrivals.update(
        (id) => tally.invalidate(id),
        (id) => requireds.agenda.add(id),
      );
    }
  }

  settleRequireds(side: Side): void {
    this.settleArrivals(side);
    for (const { requireds } of this.views[side]) if (!requireds.agenda.isEmpty) requireds.update();
  }

  private touch(id: number): void {
    for (const { delays, arrivals, requireds } of this.allViews) {
      delays.agenda.add(id);
      arrivals.agenda.add(id);
      requireds.agenda.add(id);
    }
    if (this.anyPropagated) for (const { clocks } of this.corners) clocks.agenda.add(id);
  }

  /** What a clock at the vertex bears on: its cell, and the ports if a generated clock's latency comes from there. */
  private around(id: number): Vertex[] {
    const { circuit } = this;
    const vertex = circuit.vertices[id];
    if (!vertex) return [];
    const own = circuit.ofCell(vertex.cell);
    if (
      !startsClocks(vertex) ||
      !vertex.marks?.sources.some((clock) => circuit.constraints.clocks[clock].derivation)
    )
      return own;
    const ports = new Set(SIDES.flatMap((side) => [...circuit.settings.ports(side).keys()]));
    return [...own, ...[...ports].flatMap((cell) => circuit.ofCell(cell))];
  }

  private clocksWith(delays: readonly Delays[]): ClockNetwork {
    return new ClockNetwork(this.graph, {
      isPropagated: (clock) => this.propagated[clock],
      across: (edge, input, output, side) => delays[side].across(edge, input, output, 'clock') || 0,
      outside: (port, transition, side) => delays[side].outside(port, transition, 'clock'),
      slew: (vertex, transition, side) => delays[side].slew(vertex, transition),
    });
  }
}

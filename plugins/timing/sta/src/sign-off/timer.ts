import { EARLY, LATE, plainName, TRANSITIONS } from '@cellwright/model';
import type {
  CheckKind,
  ClockArrival,
  ClockSink,
  EditStep,
  EndpointSlack,
  LimitViolation,
  PinLimits,
  RcTree,
  Side,
  SignalPath,
  SignOffTimer,
  SlackSummary,
  TimingCell,
  Transition,
  WireFigures,
} from '@cellwright/model';
import { signOf } from '../constraints/settings.js';
import type { Circuit } from '../graph/circuit.js';
import { clockGaps, gapsIn } from '../graph/gaps.js';
import type { Vertex } from '../graph/vertex.js';
import type { Arrival } from './arrival.js';
import { clockArrivalsAt, clockSinksOf, skewOf } from './clock-queries.js';
import { Limits } from './limits.js';
import type { Passes } from './passes.js';
import type { View } from './view.js';

const sideOf = (check: CheckKind): Side => (check === 'setup' ? LATE : EARLY);
const chosen = (transition?: Transition): readonly Transition[] =>
  transition === undefined ? TRANSITIONS : [transition];

/** Answers the questions of `SignOffTimer`, each after settling no more than it needs. */
export class EditTimer implements SignOffTimer {
  readonly corners: readonly string[];
  readonly figures: WireFigures;
  private readonly circuit: Circuit;
  private readonly limiter: Limits;
  private follow?: (step: EditStep) => void;

  constructor(
    private readonly passes: Passes,
    readonly warnings: readonly string[],
  ) {
    this.circuit = passes.graph.circuit;
    this.corners = this.circuit.corners.map(({ name }) => name);
    this.figures = passes.nets.sources.figures;
    this.limiter = new Limits(passes);
    this.follow = (step) => passes.graph.note(step);
    this.circuit.editor.watch((step) => this.follow?.(step));
  }

  get caveats(): string[] {
    const { passes } = this;
    passes.settleArrivals(LATE);
    const caveats = [...gapsIn(passes.graph), ...clockGaps(passes.graph, passes.corners[0].clocks)];
    if (passes.unsettled)
      caveats.push('The times round a loop of open latches did not settle, and may be too early.');
    return caveats;
  }

  summary(check: CheckKind): SlackSummary {
    this.passes.settleArrivals(sideOf(check));
    return this.passes.tallies[sideOf(check)].summary();
  }

  endpoints(check: CheckKind): EndpointSlack[] {
    this.passes.settleArrivals(sideOf(check));
    const endpoints: EndpointSlack[] = [];
    for (let id = 0; id < this.circuit.vertices.length; id++) {
      const view = this.worstView(check, id);
      const worst = view?.arrivals.worstCheck(id);
      if (!view || !worst) continue;
      const arrival = view.launchTime(worst.arrival) + worst.signal.time;
      endpoints.push({ pin: id >> 1, slack: worst.slack, arrival, corner: view.corner });
    }
    return endpoints;
  }

  worstPaths(check: CheckKind, count: number): SignalPath[] {
    return this.endpoints(check)
      .sort((a, b) => a.slack - b.slack || a.pin - b.pin)
      .slice(0, count)
      .flatMap(({ pin }) => this.pathTo(check, pin) ?? []);
  }

  pathTo(check: CheckKind, pin: number): SignalPath | undefined {
    this.passes.settleArrivals(sideOf(check));
    const vertex = this.circuit.at(pin);
    return vertex && this.worstView(check, vertex.id)?.pathTo(vertex);
  }

  slack(check: CheckKind, pin: number, transition?: Transition): number {
    const sign = signOf(sideOf(check));
    this.passes.settleRequireds(sideOf(check));
    return this.least(check, pin, transition, ({ required, time }) => sign * (required - time));
  }

  arrival(check: CheckKind, pin: number, transition?: Transition): number {
    const sign = signOf(sideOf(check));
    this.passes.settleArrivals(sideOf(check));
    const least = this.least(check, pin, transition, (arrival, view) => {
      const { bare, dead } = view.tags.all[arrival.tag];
      return bare || dead ? Infinity : -sign * (view.launchTime(arrival) + arrival.time);
    });
    return least === Infinity ? NaN : -sign * least;
  }

  required(check: CheckKind, pin: number, transition?: Transition): number {
    const slack = this.slack(check, pin, transition);
    return signOf(sideOf(check)) * slack + (slack === Infinity ? 0 : this.arrival(check, pin, transition));
  }

  slew(pin: number, transition?: Transition): number {
    this.passes.settleDelays(LATE);
    const vertex = this.circuit.at(pin);
    const ideal = vertex && this.passes.idealClocks(vertex);
    let worst = 0;
    for (const each of vertex ? chosen(transition) : []) {
      if (ideal)
        for (const point of ideal)
          worst = point.transition === each ? Math.max(worst, point.slews[LATE]) : worst;
      else
        for (const { delays } of this.passes.views[LATE])
          worst = Math.max(worst, delays.slew(vertex as Vertex, each));
    }
    return worst;
  }

  wireDelay(pin: number): number {
    this.passes.settleDelays(LATE);
    let worst = 0;
    for (const edge of this.circuit.vertices[2 * pin + 1]?.into ?? [])
      for (const { delays } of edge.cut ? [] : this.passes.views[LATE])
        for (const each of TRANSITIONS) worst = Math.max(worst, delays.across(edge, each, each, 'data'));
    return worst;
  }

  pinCapacitance(pin: number): number {
    const { nets } = this.passes;
    return this.most((corner) =>
      Math.max(nets.pinCapacitance(pin, corner, LATE, 0), nets.pinCapacitance(pin, corner, LATE, 1)),
    );
  }

  load(net: number, transition?: Transition): number {
    return this.most((corner) => this.limiter.load(net, corner, chosen(transition)));
  }

  fanout(net: number): number {
    this.passes.settleGraph();
    return this.limiter.fanout(net);
  }

  wire(net: number): RcTree {
    this.passes.settleGraph();
    return this.passes.nets.tree(net);
  }

  limits(pin: number): PinLimits {
    if (this.limiter.needsArrivals) this.passes.settleArrivals(LATE);
    else this.passes.settleGraph();
    const all = this.circuit
      .ofPins([pin])
      .flatMap((vertex) => this.corners.map((_, corner) => this.limiter.of(vertex, corner)));
    const tightest = (kind: keyof PinLimits): number =>
      all.reduce((least, limits) => Math.min(least, limits[kind]), Infinity);
    return { slew: tightest('slew'), capacitance: tightest('capacitance'), fanout: tightest('fanout') };
  }

  limitViolations(): LimitViolation[] {
    if (this.limiter.needsArrivals) this.passes.settleArrivals(LATE);
    else this.passes.settleDelays(LATE);
    return this.limiter.violations();
  }

  clockArrivals(pin: number): ClockArrival[] {
    this.passes.settleGraph();
    const vertex = this.circuit.at(pin);
    if (!vertex || this.passes.reach.at(vertex).length === 0) return [];
    this.passes.settleClocks();
    return clockArrivalsAt(this.passes, vertex);
  }

  clockSinks(): ClockSink[] {
    this.passes.settleClocks();
    return clockSinksOf(this.passes);
  }

  skew(): number {
    this.passes.settleClocks();
    return skewOf(this.passes);
  }

  timingCell(master: number, corner = 0): TimingCell | undefined {
    return this.circuit.master(master).types[corner];
  }

  drives(pin: number): boolean {
    this.passes.settleGraph();
    return this.circuit.vertices[2 * pin] !== undefined;
  }

  constant(pin: number): boolean | undefined {
    this.passes.settleGraph();
    return this.circuit.at(pin)?.held;
  }

  dontUse(master: number): boolean {
    const { settings, editor } = this.circuit;
    const type = this.timingCell(master);
    if (!type) return true;
    const set = settings.find('dont-use', { master: plainName(editor.design.library.masters[master].name) });
    return set === undefined ? type.dontUse === true : set === 1;
  }

  dontTouch(part: 'cell' | 'net', index: number): boolean {
    const { settings, editor } = this.circuit;
    if (part === 'net') return settings.find('dont-touch', { net: index }) === 1;
    this.passes.settleGraph();
    const set = settings.has('dont-touch')
      ? settings.find('dont-touch', { vertex: this.circuit.ofCell(index)[0] })
      : undefined;
    return set === undefined ? this.timingCell(editor.cell(index).master)?.dontTouch === true : set === 1;
  }

  isNamed(cell: number): boolean {
    return this.circuit.marks.names(cell);
  }

  close(): void {
    this.follow = undefined;
  }

  /** Of the corners at which the vertex is a constrained endpoint. */
  private worstView(check: CheckKind, id: number): View | undefined {
    let worst: View | undefined;
    let least = Infinity;
    for (const view of this.passes.views[sideOf(check)]) {
      const slack = view.arrivals.worstCheck(id)?.slack ?? Infinity;
      if (slack >= least) continue;
      worst = view;
      least = slack;
    }
    return worst;
  }

  private least(
    check: CheckKind,
    pin: number,
    transition: Transition | undefined,
    measure: (arrival: Arrival, view: View) => number,
  ): number {
    let least = Infinity;
    for (let id = 2 * pin; id < 2 * pin + 2; id++) {
      const vertex = this.circuit.vertices[id];
      if (!vertex) continue;
      for (const view of this.passes.views[sideOf(check)])
        for (const arrival of view.arrivals.at(vertex))
          if ((transition ?? arrival.transition) === arrival.transition)
            least = Math.min(least, measure(arrival, view));
    }
    return least;
  }

  private most(atCorner: (corner: number) => number): number {
    this.passes.settleGraph();
    return this.corners.reduce((most, _, corner) => Math.max(most, atCorner(corner)), 0);
  }
}

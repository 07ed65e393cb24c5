import { lookUp } from '@cellwright/model';
import type { Design, Placement } from '@cellwright/model';
import { roundSlew } from '../slews.js';
import { Journal } from './journal.js';
import type { Check, Network } from './network.js';
import { Scoreboard } from './scoreboard.js';
import type { Wires } from './wires.js';
import { Worklist } from './worklist.js';

/** Delays, slews and arrival times, carried forwards from wherever a wire has changed. */
export class Analysis {
  readonly journal: Journal;
  readonly values: Float64Array;
  readonly scoreboard: Scoreboard;
  /**
   * Where each kind of value starts. Arrivals are by node and delays by step. The others have a rise and a fall:
   * slews by vertex, loads by net, and the wire's delays by pin.
   */
  readonly arrivals: number;
  readonly delays: number;
  readonly slews: number;
  readonly loads: number;
  readonly wireDelays: number;
  /** By net: whether its wire can bear on a slack. */
  readonly timed: Uint8Array;
  private readonly waiting: Worklist;
  /** By vertex: whether its delays must be looked up again, and not only its arrivals added up. */
  private readonly stale: Uint8Array;

  constructor(
    readonly design: Design,
    readonly network: Network,
    readonly wires: Wires,
  ) {
    const vertices = network.pin.length;
    this.arrivals = network.fixed.length;
    this.delays = this.arrivals + network.nodeVertex.length;
    this.slews = this.delays + network.stepModel.length;
    this.loads = this.slews + 2 * vertices;
    this.wireDelays = this.loads + 2 * design.nets.count;
    const slacks = this.wireDelays + 2 * design.pins.count;
    this.journal = new Journal(slacks + Scoreboard.slots(network.endpoints.length));
    this.values = this.journal.values;
    // No value equals NaN, so the first pass finds every arrival changed.
    this.values.fill(NaN, this.arrivals, this.delays).set(network.fixed);
    this.scoreboard = new Scoreboard(this.journal, slacks, network.endpoints.length);
    this.waiting = new Worklist(vertices);
    this.stale = new Uint8Array(vertices);
    this.timed = new Uint8Array(design.nets.count);
    for (let vertex = 0; vertex < vertices; vertex++) {
      this.timed[design.pins.net[network.pin[vertex]]] = 1;
      this.invalidate(vertex);
    }
  }

  /** Works out the net's load and wire delays anew. */
  rewire(net: number, placement?: Placement): void {
    const { journal, wires } = this;
    const { pinLoad, vertex } = this.network;
    const first = this.design.nets.pinStart[net];
    const end = this.design.nets.pinStart[net + 1];
    if (placement) wires.lay(placement, net);
    let changed = false;
    for (let transition = 0; transition < 2; transition++) {
      const load = placement ? wires.elmore(net, pinLoad, transition) : wires.guess(net, pinLoad, transition);
      for (let pin = first; pin < end; pin++)
        if (journal.set(this.wireDelays + 2 * pin + transition, wires.delay[pin - first])) changed = true;
      if (journal.set(this.loads + 2 * net + transition, load)) changed = true;
    }
    for (let at = 2 * first; changed && at < 2 * end; at++) if (vertex[at] >= 0) this.invalidate(vertex[at]);
  }

  /** Visits the waiting vertices in order, and passes on only what has changed. */
  propagate(): void {
    const { waiting, stale } = this;
    const { fanout, endpoint } = this.network;
    for (let vertex = waiting.take(); vertex >= 0; vertex = waiting.take()) {
      const slewed = stale[vertex] === 1 && this.lookUpDelays(vertex);
      stale[vertex] = 0;
      if (!this.addUpArrivals(vertex) && !slewed) continue;
      for (let at = fanout.start[vertex]; at < fanout.start[vertex + 1]; at++) {
        waiting.add(fanout.items[at]);
        if (slewed) stale[fanout.items[at]] = 1;
      }
      if (endpoint[vertex] >= 0) this.check(endpoint[vertex]);
    }
    this.scoreboard.settle();
  }

  inputSlew(step: number): number {
    const input = this.network.stepInput[step];
    return this.values[input < 0 ? ~input : this.slews + input];
  }

  /** When the signal comes over the link. */
  arrivalBy(link: number): number {
    const from = this.network.linkFrom[link];
    return (
      this.values[from < 0 ? ~from : this.arrivals + from] +
      this.values[this.delays + this.network.linkStep[link]]
    );
  }

  required(vertex: number, { due, margin, clockSlew, transition }: Check): number {
    return margin ? due - lookUp(margin, clockSlew, this.values[this.slews + 2 * vertex + transition]) : due;
  }

  slackOf(vertex: number, check: Check): number {
    return this.required(vertex, check) - this.values[this.arrivals + check.node];
  }

  private invalidate(vertex: number): void {
    this.stale[vertex] = 1;
    this.waiting.add(vertex);
  }

  /** A vertex has the worst slew of its steps. Returns whether that has changed. */
  private lookUpDelays(vertex: number): boolean {
    const { values, journal } = this;
    const { stepStart, stepTransition, stepModel, slewPerTimeConstant } = this.network;
    const pin = this.network.pin[vertex];
    const loads = this.loads + 2 * this.design.pins.net[pin];
    let rise = 0;
    let fall = 0;
    for (let step = stepStart[vertex]; step < stepStart[vertex + 1]; step++) {
      const transition = stepTransition[step];
      const model = stepModel[step];
      let slew = this.inputSlew(step);
      if (model) {
        journal.set(this.delays + step, lookUp(model.delay, slew, values[loads + transition]));
        slew = lookUp(model.slew, slew, values[loads + transition]);
      } else {
        const delay = values[this.wireDelays + 2 * pin + transition];
        const spread = slewPerTimeConstant * delay;
        journal.set(this.delays + step, delay);
        slew = Math.sqrt(slew * slew + spread * spread);
      }
      if (transition === 0) rise = Math.max(rise, slew);
      else fall = Math.max(fall, slew);
    }
    const rose = journal.set(this.slews + 2 * vertex, roundSlew(rise));
    return journal.set(this.slews + 2 * vertex + 1, roundSlew(fall)) || rose;
  }

  private addUpArrivals(vertex: number): boolean {
    const { nodeStart, linkStart } = this.network;
    let changed = false;
    for (let node = nodeStart[vertex]; node < nodeStart[vertex + 1]; node++) {
      let latest = -Infinity;
      for (let link = linkStart[node]; link < linkStart[node + 1]; link++) {
        const arrival = this.arrivalBy(link);
        if (arrival > latest) latest = arrival;
      }
      if (this.journal.set(this.arrivals + node, latest)) changed = true;
    }
    return changed;
  }

  private check(endpoint: number): void {
    const { vertex, checks } = this.network.endpoints[endpoint];
    let least = Infinity;
    for (const check of checks) least = Math.min(least, this.slackOf(vertex, check));
    this.scoreboard.post(endpoint, least);
  }
}

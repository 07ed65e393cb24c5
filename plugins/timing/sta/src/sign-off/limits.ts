import { LATE, totalCapacitance, TRANSITIONS } from '@cellwright/model';
import type { LimitViolation, PinLimits, SettingKind, Transition } from '@cellwright/model';
import { clockOf } from '../constraints/clock-edges.js';
import type { Vertex } from '../graph/vertex.js';
import type { Passes } from './passes.js';

/** Loads, and the limits on them and on slews. Each method needs the late delays to be settled. */
export class Limits {
  /** Whether a limit is set for the data of some clock, so that arrivals must be settled too. */
  readonly needsArrivals: boolean;

  constructor(private readonly passes: Passes) {
    const { settings = [] } = passes.graph.circuit.constraints;
    this.needsArrivals = settings.some(
      ({ kind, clock, path }) => kind === 'max-slew' && clock !== undefined && path !== 'clock',
    );
  }

  load(net: number, corner: number, transitions: readonly Transition[]): number {
    const { nets, graph } = this.passes;
    const pins = graph.circuit.editor.pinsOfNet(net);
    const loads = transitions.map((transition) =>
      pins.reduce((sum, pin) => sum + nets.pinCapacitance(pin, corner, LATE, transition), 0),
    );
    return totalCapacitance(nets.tree(net)) + Math.max(...loads);
  }

  fanout(net: number): number {
    const listeners = this.passes.graph.circuit.ofNet(net).filter(({ drives }) => !drives);
    return listeners.reduce((sum, { models }) => sum + (models[0]?.fanoutLoad ?? 1), 0);
  }

  of(vertex: Vertex, corner: number): PinLimits {
    const { settings } = this.passes.graph.circuit;
    const model = vertex.models[corner];
    const forDriver = (kind: SettingKind, own = Infinity): number =>
      vertex.drives
        ? Math.min(own, this.constrained(kind, vertex))
        : (settings.atPin(kind, { vertex: vertex.isPort ? vertex : undefined }) ?? Infinity);
    return {
      slew: Math.min(model?.maxSlew ?? Infinity, this.constrained('max-slew', vertex), this.byClocks(vertex)),
      capacitance: forDriver('max-capacitance', model?.maxCapacitance),
      fanout: forDriver('max-fanout', model?.maxFanout),
    };
  }

  /** At most one of each kind for a pin: at the corner where it is furthest over its limit. */
  violations(): LimitViolation[] {
    const { passes } = this;
    const found = new Map<string, LimitViolation>();
    for (const vertex of passes.graph.circuit.all()) {
      if (passes.idealClocks(vertex)) continue;
      for (const { delays, corner } of passes.views[LATE]) {
        const limits = this.of(vertex, corner);
        const judge = (kind: keyof PinLimits, measure: () => number): void => {
          const limit = limits[kind];
          const value = limit < Infinity ? measure() : 0;
          if (value <= limit) return;
          const before = found.get(`${kind} ${vertex.pin}`);
          if (!before || value - limit > before.value - before.limit)
            found.set(`${kind} ${vertex.pin}`, { kind, pin: vertex.pin, value, limit });
        };
        judge('slew', () => Math.max(delays.slew(vertex, 0), delays.slew(vertex, 1)));
        judge('capacitance', () => this.load(vertex.net, corner, TRANSITIONS));
        judge('fanout', () => this.fanout(vertex.net));
      }
    }
    return [...found.values()];
  }

  /** A pin's own limit does not lift the design's. */
  private constrained(kind: SettingKind, vertex: Vertex): number {
    const { settings } = this.passes.graph.circuit;
    if (!settings.has(kind)) return Infinity;
    return Math.min(settings.find(kind, { vertex }) ?? Infinity, settings.find(kind, {}) ?? Infinity);
  }

  private byClocks(vertex: Vertex): number {
    const { graph, reach, views } = this.passes;
    const { settings } = graph.circuit;
    if (!settings.has('max-slew')) return Infinity;
    const [{ arrivals, tags }] = views[LATE];
    const path = reach.at(vertex).length > 0 ? 'clock' : 'data';
    const launches = this.needsArrivals ? arrivals.at(vertex).map(({ tag }) => tags.all[tag].launch) : [];
    const edges = path === 'clock' ? reach.at(vertex).map(({ edge }) => edge) : launches;
    return edges.reduce(
      (least, edge) => Math.min(least, settings.find('max-slew', { clock: clockOf(edge), path }) ?? Infinity),
      Infinity,
    );
  }
}

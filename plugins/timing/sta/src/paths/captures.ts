import { FALL, LATE, logicValue, TRANSITIONS } from '@cellwright/model';
import type { LookupTable, Side, Transition } from '@cellwright/model';
import { clockEdge, clockOf, UNCLOCKED } from '../constraints/clock-edges.js';
import type { ClockEdge } from '../constraints/clock-edges.js';
import { otherSide, signOf } from '../constraints/settings.js';
import type { Circuit } from '../graph/circuit.js';
import type { Vertex } from '../graph/vertex.js';
import type { ClockNetwork } from './clock-network.js';
import type { ClockPoint } from './clock-point.js';
import { endsPaths } from './starts.js';

/** A clock edge that a transition of an endpoint is checked against. For a latch's setup it is the opening edge. */
export interface Capture {
  readonly kind: 'register' | 'latch' | 'gate' | 'outside';
  readonly edge: ClockEdge;
  readonly transition: Transition;
  readonly latency: number;
  /** The clock at the cell, and for a latch as it closes. */
  readonly point?: ClockPoint;
  readonly closing?: ClockPoint;
  /** How long before the edge the data is due for setup, or after it for hold: a fixed part, and one by slews. */
  readonly lead: number;
  readonly margin?: LookupTable;
}

const NONE: readonly Capture[] = [];

const unclocked = (transition: Transition): Capture => ({
  kind: 'outside',
  edge: UNCLOCKED,
  transition,
  latency: 0,
  lead: 0,
});

/** What the output ports, the inputs of registers and the enables of clock gates are checked against. */
export class Captures {
  /** The ids of the vertices that enable a gate on a clock. Whether they are checked hangs on what lies behind it. */
  readonly enables = new Set<number>();

  constructor(
    private readonly circuit: Circuit,
    private readonly clocks: ClockNetwork,
    private readonly side: Side,
    private readonly corner: number,
  ) {}

  at(vertex: Vertex): readonly Capture[] {
    if (endsPaths(vertex)) return TRANSITIONS.map(unclocked);
    if (vertex.drives) return NONE;
    if (vertex.isPort) return this.atPort(vertex);
    const model = vertex.models[this.corner];
    return model?.checks.length || model?.holds?.length ? this.atRegister(vertex) : this.atGate(vertex);
  }

  private atPort({ cell }: Vertex): Capture[] {
    const { circuit, clocks, side } = this;
    const delays = circuit.settings.ports(side).get(cell)?.outputDelays ?? [];
    return TRANSITIONS.flatMap((transition): Capture[] => {
      const own = delays.filter((delay) => delay.transition === transition);
      if (own.length === 0) return [unclocked(transition)];
      return own.map((given) => {
        const edge = clockEdge(given.clock, given.clockEdge);
        const { source, network } = clocks.outside(edge, otherSide(side));
        const latency = (given.withSourceLatency ? 0 : source) + (given.withNetworkLatency ? 0 : network);
        return { kind: 'outside', edge, transition, latency, lead: signOf(side) * given.delay };
      });
    });
  }

  private atRegister(vertex: Vertex): Capture[] {
    const { circuit, clocks, side } = this;
    const model = vertex.models[this.corner];
    const known = circuit.knownPins(vertex.cell);
    // The latch inside a clock gate passes no data, so it is checked as a flip-flop is.
    const latched = side === LATE && vertex.outOf.some(({ passage }) => passage.kind === 'transparent');
    const captures: Capture[] = [];
    for (const { clock, trigger, when = true, margins } of (side === LATE ? model?.checks : model?.holds) ??
      []) {
      const pin = circuit.sibling(vertex, clock);
      if (
        !pin ||
        pin.held !== undefined ||
        pin.marks?.disabled ||
        (known && logicValue(when, known) === false)
      )
        continue;
      const banned = vertex.marks?.bans.some(
        ({ from, to }) =>
          (from ?? to) !== undefined && (from ?? clock) === clock && (to ?? vertex.name) === vertex.name,
      );
      const points = clocks.at(pin);
      for (const transition of banned ? [] : TRANSITIONS) {
        const margin = margins[transition];
        if (!margin) continue;
        if (points.length === 0) captures.push({ ...unclocked(transition), kind: 'register', margin });
        for (const point of points) {
          if (point.transition !== trigger) continue;
          const opening =
            latched &&
            points.find((other) => other.edge === (point.edge ^ 1) && other.transition !== trigger);
          if (opening) captures.push({ ...this.by(opening, 'latch', transition, 0), closing: point, margin });
          else captures.push({ ...this.by(point, 'register', transition, 0), margin });
        }
      }
    }
    return captures;
  }

  /** An enable must be still while the clock opens the gate: while that is high at an AND, or low at an OR. */
  private atGate(vertex: Vertex): readonly Capture[] {
    const { circuit, clocks, side } = this;
    const output = vertex.outOf.find(({ to }) => clocks.at(to).length > 0)?.to;
    const logic = output?.models[0]?.function;
    if (!output || logic === undefined || clocks.at(vertex).length > 0) return NONE;
    this.enables.add(vertex.id);
    if (circuit.settings.find('no-gating-check', { vertex }) === 1 || !leadsToRegister(output)) return NONE;
    const shuts = ({ name }: Vertex, opening: Transition): boolean =>
      logicValue(logic, new Map([[name, opening === FALL]])) !== undefined;
    const captures: Capture[] = [];
    for (const opening of TRANSITIONS.filter((transition) => shuts(vertex, transition))) {
      for (const { from } of output.into.filter((edge) => shuts(edge.from, opening))) {
        for (const point of clocks.at(from)) {
          if ((point.transition === opening) !== (side === LATE)) continue;
          for (const transition of TRANSITIONS) {
            const occasion = { vertex, clock: clockOf(point.edge), side, transition };
            const lead =
              circuit.settings.atPin('gating-margin', { ...occasion, vertex: from }) ??
              circuit.settings.find('gating-margin', occasion) ??
              (side === LATE ? circuit.constraints.gatingSetup[transition] : 0);
            captures.push(this.by(point, 'gate', transition, lead));
          }
        }
      }
    }
    return captures;
  }

  private by(point: ClockPoint, kind: Capture['kind'], transition: Transition, lead: number): Capture {
    return { kind, edge: point.edge, transition, latency: point.times[otherSide(this.side)], point, lead };
  }
}

function leadsToRegister(start: Vertex): boolean {
  const reached = new Set([start]);
  for (const { outOf, models } of reached) {
    if (models[0]?.isClock || outOf.some(({ passage }) => passage.kind === 'launch')) return true;
    for (const { to, passage } of outOf) if (passage.kind !== 'transparent') reached.add(to);
  }
  return false;
}

import { FALL, logicValue, TRANSITIONS } from '@cellwright/model';
import type { LookupTable, PathRule, TimingConstraints, Transition } from '@cellwright/model';
import type { Circuit } from '../graph/circuit.js';
import { clockEdge, clockOf, edgeTime, latencyOf, setupWindow, UNCLOCKED } from '../graph/clocks.js';
import type { ClockEdge } from '../graph/clocks.js';
import type { TimingGraph } from '../graph/index.js';

/** A clock edge that a transition of an endpoint must come before, by a fixed `lead` and by a setup time. */
export interface Capture {
  readonly edge: ClockEdge;
  readonly transition: Transition;
  readonly lead: number;
  readonly margin?: LookupTable;
  readonly clockSlew: number;
}

/** By vertex: what the output ports, the inputs of registers and the enables of clock gates are checked against. */
export function findCaptures(graph: TimingGraph): Map<number, Capture[]> {
  const { circuit } = graph;
  const captures = gateCaptures(graph);
  circuit.listener.forEach((vertex, pin) => {
    if (vertex < 0) return;
    if (circuit.isPort(pin)) captures.set(vertex, portCaptures(graph, pin));
    else if (circuit.models[pin]?.checks.length) captures.set(vertex, registerCaptures(graph, pin));
  });
  return captures;
}

function portCaptures({ circuit: { design, constraints } }: TimingGraph, pin: number): Capture[] {
  const delays = constraints.ports.get(design.pins.cell[pin])?.outputDelays ?? [];
  return TRANSITIONS.flatMap((transition): Capture[] => {
    const own = delays.filter((delay) => delay.transition === transition);
    if (own.length === 0) return [{ edge: UNCLOCKED, transition, lead: 0, clockSlew: 0 }];
    return own.map((given) => ({
      edge: clockEdge(given.clock, given.clockEdge),
      transition,
      lead: given.delay,
      clockSlew: 0,
    }));
  });
}

function registerCaptures({ circuit, constants, clocked }: TimingGraph, pin: number): Capture[] {
  const cell = circuit.design.pins.cell[pin];
  const captures: Capture[] = [];
  for (const { clock, trigger, when = true, margins } of circuit.models[pin]?.checks ?? []) {
    const [clockPin, known] = [circuit.sibling(pin, clock), constants.ofCell(cell)];
    if (clockPin < 0 || constants.holds(clockPin) || (known && logicValue(when, known) === false)) continue;
    // A latch's setup time is given against its closing edge. Without borrowing, data is due at the other.
    const opens = circuit.types[cell]?.storage === 'latch' && isLatched(circuit, pin) ? 1 : 0;
    for (const rising of clocked.get(circuit.listener[clockPin]) ?? [UNCLOCKED]) {
      const edge = rising === UNCLOCKED ? rising : rising ^ trigger ^ opens;
      const clockSlew = circuit.constraints.clocks[clockOf(edge)]?.slew[trigger] ?? 0;
      for (const transition of TRANSITIONS)
        if (margins[transition])
          captures.push({
            edge,
            transition,
            lead: 0,
            margin: opens ? undefined : margins[transition],
            clockSlew,
          });
    }
  }
  return captures;
}

/** Whether the pin's value passes through its cell. That of the latch inside a clock gate does not. */
function isLatched({ design, types, names }: Circuit, pin: number): boolean {
  const pins = [...(types[design.pins.cell[pin]]?.pins.values() ?? [])];
  return pins.some(({ arcs }) =>
    arcs.some(({ kind, from }) => kind === 'transparent' && from === names[pin]),
  );
}

/** An enable must settle while the clock holds the gate shut: before it rises at an AND, or falls at an OR. */
function gateCaptures({ circuit, clocked }: TimingGraph): Map<number, Capture[]> {
  const { design, models, names, listener, constraints } = circuit;
  const captures = new Map<number, Capture[]>();
  for (const output of clocked.keys()) {
    const logic = models[output]?.function;
    if (logic === undefined) continue;
    const inputs = [...circuit.pinsOfCell(design.pins.cell[output])].filter((pin) => listener[pin] === pin);
    for (const trigger of TRANSITIONS) {
      const shutting = inputs.filter(
        (pin) => logicValue(logic, new Map([[names[pin], trigger === FALL]])) !== undefined,
      );
      const edges = shutting.flatMap((pin) => clocked.get(pin) ?? []);
      for (const enable of edges.length > 0 ? shutting.filter((pin) => !clocked.has(pin)) : []) {
        const checks = edges.flatMap((rising) =>
          TRANSITIONS.map((transition) => ({
            edge: rising ^ trigger,
            transition,
            lead: constraints.gatingSetup[transition],
            clockSlew: 0,
          })),
        );
        captures.set(enable, checks);
      }
    }
  }
  return captures;
}

/** When a path from one clock edge to another is due under a rule; undefined if it is not constrained. */
export function dueTime(
  { clocks, uncertainties }: TimingConstraints,
  launch: ClockEdge,
  capture: ClockEdge,
  rule?: PathRule,
): number | undefined {
  if (rule?.kind === 'false') return undefined;
  const [from, to] = [clockOf(launch), clockOf(capture)];
  const uncertainty =
    uncertainties.findLast((pair) => pair.from === from && pair.to === to)?.value ??
    clocks[to]?.uncertainty ??
    0;
  const base = edgeTime(clocks, launch) + latencyOf(clocks, capture) - uncertainty;
  if (rule?.kind === 'max-delay') return base + rule.delay;
  if (capture === UNCLOCKED || launch === UNCLOCKED) return undefined;
  const extra = rule ? (rule.cycles - 1) * clocks[rule.of === 'launch' ? from : to].period : 0;
  return base + setupWindow(clocks, launch, capture) + extra;
}

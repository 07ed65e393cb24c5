import { groupByKey, logicSense, logicValue, Sense } from '@cellwright/model';
import type { Groups, KnownPins, TimingArc, TimingPin } from '@cellwright/model';
import type { Circuit } from './circuit.js';
import type { Constants } from './constants.js';

/** The ways from vertex to vertex: along a wire, or by an arc through a cell. */
export interface Edges {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** Undefined for a wire. */
  readonly arc: readonly (TimingArc | undefined)[];
  /** The arc's sense, as constants narrow it. */
  readonly sense: readonly Sense[];
  readonly into: Groups;
  readonly outOf: Groups;
}

export function findEdges(circuit: Circuit, constants: Constants): Edges {
  const { design, drives, listener, models, names } = circuit;
  const { nets, pins } = design;
  const [sources, targets]: number[][] = [[], []];
  const arcs: (TimingArc | undefined)[] = [];
  const senses: Sense[] = [];
  const add = (from: number, to: number, sense: Sense, arc?: TimingArc): void => {
    sources.push(from);
    targets.push(to);
    senses.push(sense);
    arcs.push(arc);
  };

  const closed = new Uint8Array(pins.count).map((_, pin) => Number(constants.holds(pin)));
  const closedCells = new Map<number, { from?: string; to?: string }[]>();
  for (const { terminal, from, to } of circuit.constraints.disabled) {
    if (terminal.masterPin === undefined && circuit.types[terminal.cell])
      closedCells.set(terminal.cell, [...(closedCells.get(terminal.cell) ?? []), { from, to }]);
    else for (const pin of circuit.pinsAt(terminal)) closed[pin] = 1;
  }

  for (let pin = 0; pin < pins.count; pin++) {
    if (!drives[pin] || closed[pin]) continue;
    for (let sink = nets.pinStart[pins.net[pin]]; sink < nets.pinStart[pins.net[pin] + 1]; sink++)
      if (sink !== pin && listener[sink] >= 0 && !closed[sink]) add(pin, listener[sink], Sense.Positive);
    const model = models[pin];
    if (!model) continue;
    const known = constants.ofCell(pins.cell[pin]);
    const bans = closedCells.get(pins.cell[pin]);
    for (const arc of model.arcs) {
      const input = circuit.sibling(pin, arc.from);
      if (input < 0 || closed[input] || arc.kind === 'set-reset' || arc.kind === 'transparent') continue;
      if (bans?.some(({ from = arc.from, to = names[pin] }) => from === arc.from && to === names[pin]))
        continue;
      const sense = known ? senseGiven(known, arc, model) : arc.sense;
      if (sense !== Sense.None) add(listener[input] < 0 ? input : listener[input], pin, sense, arc);
    }
  }
  const [from, to] = [Int32Array.from(sources), Int32Array.from(targets)];
  const vertices = circuit.pinOf.length;
  return {
    from,
    to,
    arc: arcs,
    sense: senses,
    into: groupByKey(to, vertices),
    outOf: groupByKey(from, vertices),
  };
}

function senseGiven(known: KnownPins, arc: TimingArc, output: TimingPin): Sense {
  if (logicValue(arc.when ?? true, known) === false) return Sense.None;
  if (arc.kind !== 'logic' || output.function === undefined) return arc.sense;
  if (logicValue(output.floatsWhen ?? false, known) === true) return Sense.None;
  return (arc.sense & logicSense(output.function, arc.from, known)) as Sense;
}

import { logicSense, logicValue, RISE, Sense, TRANSITIONS } from '@cellwright/model';
import type { KnownPins, TimingArc, TimingPin } from '@cellwright/model';
import { pairOf } from './vertex.js';
import type { Passage, Vertex, Way } from './vertex.js';

export interface CellPassage extends Passage {
  /** The name of the pin that it starts from. */
  readonly from: string;
}

/** The pairs of transitions that an arc joins when it has that sense. */
export function waysOf(arc: TimingArc, sense: Sense): Way[] {
  const ways: Way[] = [];
  for (const output of TRANSITIONS) {
    for (const input of TRANSITIONS) {
      const model = arc.models[output];
      const follows = (sense & (input === output ? Sense.Positive : Sense.Negative)) !== 0;
      if (model && (arc.trigger === undefined ? follows : input === arc.trigger))
        ways.push({ input, output, model });
    }
  }
  return ways;
}

/** Nearly all instances of a master have no constant pin, and share these. */
const unnarrowed = new WeakMap<Vertex['models'], readonly CellPassage[]>();

/** The ways through a cell to one of its outputs, as its constant pins narrow them. */
export function passagesTo({ models }: Vertex, known: KnownPins | undefined): readonly CellPassage[] {
  if (known) return findPassages(models, known);
  const passages = unnarrowed.get(models) ?? findPassages(models);
  unnarrowed.set(models, passages);
  return passages;
}

function findPassages(models: Vertex['models'], known?: KnownPins): CellPassage[] {
  const passages = new Map<string, { from: string; kind: Passage['kind']; ways: Way[][]; pairs: number }>();
  models.forEach((model, corner) => {
    if (!model) return;
    for (const arc of model.arcs) {
      const { from } = arc;
      const open = arc.kind === 'transparent' && known ? isHeldOpen(model, known) : undefined;
      const kind = open ? 'logic' : arc.kind;
      const sense = known ? senseGiven(known, arc, model) : arc.sense;
      if (kind === 'set-reset' || open === false || sense === Sense.None) continue;
      const passage = passages.get(`${kind} ${from}`) ?? { from, kind, ways: models.map(() => []), pairs: 0 };
      passages.set(`${kind} ${from}`, passage);
      for (const way of waysOf(arc, sense)) {
        passage.ways[corner].push(way);
        passage.pairs |= 1 << pairOf(way.input, way.output);
      }
    }
  });
  return [...passages.values()];
}

/** Whether a constant holds the latch with this output open or shut; undefined if it does neither. */
function isHeldOpen({ arcs }: TimingPin, known: KnownPins): boolean | undefined {
  const enable = arcs.find(({ kind }) => kind === 'launch');
  const value = enable && known.get(enable.from);
  return value === undefined ? undefined : value === (enable?.trigger === RISE);
}

function senseGiven(known: KnownPins, arc: TimingArc, output: TimingPin): Sense {
  if (logicValue(arc.when ?? true, known) === false) return Sense.None;
  if (arc.kind !== 'logic' || output.function === undefined) return arc.sense;
  if (logicValue(output.floatsWhen ?? false, known) === true) return Sense.None;
  return (arc.sense & logicSense(output.function, arc.from, known)) as Sense;
}

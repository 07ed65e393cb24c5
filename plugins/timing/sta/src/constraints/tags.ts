import { LATE } from '@cellwright/model';
import type { HoldRule, PathException, PathPoints, PathRule, Side, Transition } from '@cellwright/model';
import type { Circuit } from '../graph/circuit.js';
import type { Vertex } from '../graph/vertex.js';
import { clockOf } from './clock-edges.js';
import type { ClockEdge } from './clock-edges.js';

export type Rule = PathRule | HoldRule;

interface Exception extends PathException<Rule> {
  /** A setup multicycle, as hold checks see it: it moves their edge, and competes only with its like. */
  readonly forSetup?: boolean;
}

/** What sets paths apart when they are checked. Paths with one tag can share an arrival time. */
export interface Tag {
  readonly launch: ClockEdge;
  /** For each exception that the path has entered, how many of its `through` points it has met. */
  readonly progress: ReadonlyMap<number, number>;
  /** Its times leave out the clock's latency. Only a delay that ignores latency is checked against them. */
  readonly bare: boolean;
  /** It is false wherever it goes. */
  readonly dead: boolean;
}

/** Where a path starts or ends: the clock edge there, and the pin with its transition. */
export interface PathEnd {
  readonly edge: ClockEdge;
  readonly vertex: Vertex;
  readonly transition: Transition;
}

export interface Rules {
  readonly rule?: Rule;
  /** For a hold check, the multicycle of the path's setup check. */
  readonly setup?: Rule;
}

const NO_RULES: Rules = {};
const NO_PROGRESS: Tag['progress'] = new Map();
const STRENGTH: Readonly<Record<Rule['kind'], number>> = {
  false: 2,
  'max-delay': 1,
  'min-delay': 1,
  multicycle: 0,
};

export const ignoresLatency = (rule?: Rule): boolean =>
  rule !== undefined && 'delay' in rule && rule.ignoresLatency === true;

/** Numbers the tags of the late or of the early paths, and applies the exceptions to them. */
export class Tags {
  readonly all: Tag[] = [];
  /** Whether any exception can constrain a path that has no clock. */
  readonly hasDelays: boolean;
  private readonly numbers = new Map<string, number>();
  private readonly exceptions: readonly Exception[];
  /** The exceptions that have each list, and those that may apply to a path without naming its ends. */
  private readonly owners = new Map<PathPoints, number[]>();
  private readonly fromClocks: number[] = [];
  private readonly toAnyPin: number[] = [];
  private readonly ignoresAnyLatency: boolean;

  constructor({ constraints, settings }: Circuit, side: Side) {
    const multicycles = constraints.exceptions.filter(({ rule }) => rule.kind === 'multicycle');
    this.exceptions =
      side === LATE
        ? constraints.exceptions
        : [
            ...settings.hold.exceptions,
            ...multicycles.map((exception) => ({ ...exception, forSetup: true })),
          ];
    this.hasDelays = this.exceptions.some(({ rule }) => 'delay' in rule);
    this.ignoresAnyLatency = this.exceptions.some(({ rule, from }) => !from && ignoresLatency(rule));
    this.exceptions.forEach(({ from, through, to }, index) => {
      for (const points of [from, ...through, to])
        if (points) this.owners.set(points, [...(this.owners.get(points) ?? []), index]);
      if (from?.clocks.length) this.fromClocks.push(index);
      if (!from && through.length === 0 && (!to || to.clocks.length > 0)) this.toAnyPin.push(index);
    });
  }

  /** The tag of the paths that start there, and then its bare twin if they need one. A path through a latch `also` starts at its enable. */
  start(end: PathEnd, also?: PathEnd): number[] {
    if (this.exceptions.length === 0) return [this.intern(end.edge, NO_PROGRESS, false)];
    const entered = [
      ...this.fromClocks,
      ...this.naming(end.vertex),
      ...this.naming((also ?? end).vertex),
    ].filter((index) => {
      const { from } = this.exceptions[index];
      return from && (meets(from, end) || (also && meets(from, also)));
    });
    const progress = new Map(entered.map((index) => [index, 0]));
    const twins =
      this.ignoresAnyLatency || entered.some((index) => ignoresLatency(this.exceptions[index].rule));
    return (twins ? [false, true] : [false]).map((bare) => this.intern(end.edge, progress, bare));
  }

  /** The tag after the path has passed the pin. */
  pass(tag: number, vertex: Vertex, transition: Transition): number {
    if (!vertex.marks) return tag;
    const { launch, progress, bare, dead } = this.all[tag];
    let next: Map<number, number> | undefined;
    for (const index of dead ? [] : this.naming(vertex)) {
      const { from, through } = this.exceptions[index];
      const met = progress.get(index) ?? (from ? Infinity : 0);
      if (met < through.length && hasPin(through[met], vertex, transition))
        next = (next ?? new Map(progress)).set(index, met + 1);
    }
    return next ? this.intern(launch, next, bare) : tag;
  }

  /** The rules that govern a path with this tag and this end. */
  rulesFor(tag: number, end: PathEnd): Rules {
    if (this.exceptions.length === 0) return NO_RULES;
    const { progress } = this.all[tag];
    const best: (Exception | undefined)[] = [undefined, undefined];
    for (const index of [...progress.keys(), ...this.toAnyPin, ...this.naming(end.vertex)]) {
      const exception = this.exceptions[index];
      const { from, through, to, arriving = end.transition } = exception;
      if ((progress.get(index) ?? (from ? -1 : 0)) !== through.length || arriving !== end.transition)
        continue;
      const rival = best[exception.forSetup ? 1 : 0];
      if ((!to || meets(to, end)) && (!rival || outranks(exception, rival)))
        best[exception.forSetup ? 1 : 0] = exception;
    }
    return { rule: best[0]?.rule, setup: best[1]?.rule };
  }

  private naming({ marks }: Vertex): number[] {
    return marks ? [...marks.points].flatMap((points) => this.owners.get(points) ?? []) : [];
  }

  private intern(launch: ClockEdge, progress: Tag['progress'], bare: boolean): number {
    const dead = [...progress].some(([index, met]) => {
      const { rule, through, to, arriving } = this.exceptions[index];
      return rule.kind === 'false' && met === through.length && !to && arriving === undefined;
    });
    const key = `${launch} ${dead ? 'dead' : `${bare} ${[...progress].sort((a, b) => a[0] - b[0]).join(' ')}`}`;
    const tag =
      this.numbers.get(key) ??
      this.all.push({ launch, progress: dead ? NO_PROGRESS : progress, bare, dead }) - 1;
    this.numbers.set(key, tag);
    return tag;
  }
}

function meets(points: PathPoints, { edge, vertex, transition }: PathEnd): boolean {
  const byClock = points.clocks.includes(clockOf(edge)) && (points.transition ?? edge & 1) === (edge & 1);
  return byClock || hasPin(points, vertex, transition);
}

function hasPin(points: PathPoints, { marks }: Vertex, transition: Transition): boolean {
  return (points.transition ?? transition) === transition && marks?.points.has(points) === true;
}

/** A false path beats a delay, which beats a multicycle; then the more particular wins, then the tighter. */
function outranks(a: Exception, b: Exception): boolean {
  const particular = ({ from, through, to }: Exception): number =>
    [from?.terminals, to?.terminals, through, from?.clocks, to?.clocks].reduce(
      (rank, list) => 2 * rank + (list?.length ? 1 : 0),
      0,
    );
  const allowance = ({ rule }: Exception): number => {
    if (rule.kind === 'multicycle') return rule.cycles;
    return rule.kind === 'false' ? 0 : rule.kind === 'max-delay' ? rule.delay : -rule.delay;
  };
  return (
    (STRENGTH[a.rule.kind] - STRENGTH[b.rule.kind] ||
      particular(a) - particular(b) ||
      allowance(b) - allowance(a)) > 0
  );
}

import type { PathException, PathPoints, PathRule, Transition } from '@cellwright/model';
import type { Circuit } from '../graph/circuit.js';
import { clockOf } from '../graph/clocks.js';
import type { ClockEdge } from '../graph/clocks.js';

/** What sets paths apart when they are checked. Paths with one tag can share an arrival time. */
interface Tag {
  readonly launch: ClockEdge;
  /** For each exception that the path has entered, how many of its `through` points it has met. */
  readonly progress: ReadonlyMap<number, number>;
}

/** Where a path starts or ends: the clock edge there, and the pins with their transitions. */
export interface PathEnd {
  readonly edge: ClockEdge;
  readonly pins: readonly (readonly [pin: number, transition: Transition])[];
}

/** The tag of a path that is false wherever it goes. */
export const DROPPED = -1;

const STRENGTH: Readonly<Record<PathRule['kind'], number>> = { false: 2, 'max-delay': 1, multicycle: 0 };

/** Numbers the tags, and applies the exceptions to them. */
export class Tags {
  private readonly tags: Tag[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly exceptions: readonly PathException[];
  /** The exceptions that name each pin, and those that may apply to a path without naming its ends. */
  private readonly naming = new Map<number, number[]>();
  private readonly general: number[] = [];
  private readonly pinsOf = new Map<PathPoints, Set<number>>();

  constructor(circuit: Circuit) {
    this.exceptions = circuit.constraints.exceptions;
    this.exceptions.forEach(({ from, through, to }, index) => {
      for (const points of [from, ...through, to]) {
        if (!points) continue;
        const pins = new Set(points.terminals.flatMap((terminal) => [...circuit.pinsAt(terminal)]));
        this.pinsOf.set(points, pins);
        for (const pin of pins) {
          const named = this.naming.get(pin) ?? [];
          if (named.at(-1) !== index) named.push(index);
          this.naming.set(pin, named);
        }
      }
      if (from?.clocks.length || (!from && through.length === 0 && (!to || to.clocks.length > 0)))
        this.general.push(index);
    });
  }

  launchOf(tag: number): ClockEdge {
    return this.tags[tag].launch;
  }

  start(end: PathEnd): number {
    const entered = this.near(end).filter((index) => {
      const { from } = this.exceptions[index];
      return from && this.meets(from, end);
    });
    return this.intern(end.edge, new Map(entered.map((index) => [index, 0])));
  }

  /** The tag after the path has passed the pin. */
  pass(tag: number, pin: number, transition: Transition): number {
    const named = this.naming.get(pin);
    if (!named || tag === DROPPED) return tag;
    const progress = new Map(this.tags[tag].progress);
    for (const index of named) {
      const { from, through } = this.exceptions[index];
      const met = progress.get(index) ?? (from ? Infinity : 0);
      if (met < through.length && this.hasPin(through[met], pin, transition)) progress.set(index, met + 1);
    }
    return this.intern(this.tags[tag].launch, progress);
  }

  /** The rule that governs a path with this tag and this end, if any does. */
  ruleFor(tag: number, end: PathEnd): PathRule | undefined {
    const { progress } = this.tags[tag];
    let best: PathException | undefined;
    for (const index of [...progress.keys(), ...this.near(end)]) {
      const exception = this.exceptions[index];
      const { from, through, to, arriving = end.pins[0][1] } = exception;
      if ((progress.get(index) ?? (from ? -1 : 0)) !== through.length || arriving !== end.pins[0][1])
        continue;
      if ((!to || this.meets(to, end)) && (!best || outranks(exception, best))) best = exception;
    }
    return best?.rule;
  }

  private near({ pins }: PathEnd): number[] {
    return this.naming.size === 0
      ? this.general
      : [...this.general, ...pins.flatMap(([pin]) => this.naming.get(pin) ?? [])];
  }

  private meets(points: PathPoints, { edge, pins }: PathEnd): boolean {
    const byClock = points.clocks.includes(clockOf(edge)) && (points.transition ?? edge & 1) === (edge & 1);
    return byClock || pins.some(([pin, transition]) => this.hasPin(points, pin, transition));
  }

  private hasPin(points: PathPoints, pin: number, transition: Transition): boolean {
    return (points.transition ?? transition) === transition && this.pinsOf.get(points)?.has(pin) === true;
  }

  private intern(launch: ClockEdge, progress: ReadonlyMap<number, number>): number {
    for (const [index, met] of progress) {
      const { rule, through, to, arriving } = this.exceptions[index];
      if (rule.kind === 'false' && met === through.length && !to && arriving === undefined) return DROPPED;
    }
    const key = `${launch} ${[...progress].sort((a, b) => a[0] - b[0]).join(' ')}`;
    const tag = this.numbers.get(key) ?? this.tags.push({ launch, progress }) - 1;
    this.numbers.set(key, tag);
    return tag;
  }
}

/** A false path beats a maximum delay, which beats a multicycle; then the more particular wins, then the tighter. */
function outranks(a: PathException, b: PathException): boolean {
  const particular = ({ from, through, to }: PathException): number =>
    [from?.terminals, to?.terminals, through, from?.clocks, to?.clocks].reduce(
      (rank, list) => 2 * rank + (list?.length ? 1 : 0),
      0,
    );
  const allowance = ({ rule }: PathException): number =>
    rule.kind === 'false' ? 0 : rule.kind === 'max-delay' ? rule.delay : rule.cycles;
  return (
    (STRENGTH[a.rule.kind] - STRENGTH[b.rule.kind] ||
      particular(a) - particular(b) ||
      allowance(b) - allowance(a)) > 0
  );
}

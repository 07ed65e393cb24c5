import type { Side, Transition } from '@cellwright/model';
import { signOf } from '../constraints/settings.js';
import { extend } from '../graph/agenda.js';
import { commonSpread } from '../paths/clock-point.js';
import type { ClockPoint } from '../paths/clock-point.js';

/** A time after the launching edge, and the clock at the register that launched it, if that has a spread. */
export interface Signal {
  readonly time: number;
  readonly origin: ClockPoint | undefined;
}

const NO_RIVALS: Signal[] = [];

/** The worst signal at a vertex among those with one tag and one transition. */
export class Arrival implements Signal {
  /** Signals from other registers that may yet be worse, once the path in common with a capturing clock is removed. */
  rivals = NO_RIVALS;
  /** By the vertex's own checks, and by all that follow too. NaN where there is none, or none yet. */
  due = NaN;
  required = NaN;

  constructor(
    readonly tag: number,
    readonly transition: Transition,
    public time: number,
    public origin: ClockPoint | undefined,
  ) {}

  hasTimesOf({ time, origin, rivals }: Arrival): boolean {
    if (this.time !== time || this.origin !== origin || this.rivals.length !== rivals.length) return false;
    return rivals.every(
      (rival, at) => rival.time === this.rivals[at].time && rival.origin === this.rivals[at].origin,
    );
  }
}

/** Finds one vertex's arrivals by their tags, of which there may be thousands. */
export class ArrivalIndex {
  private arrivals: readonly Arrival[] = [];
  /** By 2 × tag + transition. Entries of earlier vertices stay, and are told apart when they are read. */
  private readonly places: number[] = [];

  load(arrivals: readonly Arrival[]): void {
    this.arrivals = arrivals;
    for (let at = 0; at < arrivals.length; at++) this.note(at);
  }

  note(at: number): void {
    const { tag, transition } = this.arrivals[at];
    extend(this.places, 2 * tag + 2, 0);
    this.places[2 * tag + transition] = at;
  }

  find(tag: number, transition: Transition): Arrival | undefined {
    const at = 2 * tag < this.places.length ? this.places[2 * tag + transition] : Infinity;
    const arrival = at < this.arrivals.length ? this.arrivals[at] : undefined;
    return arrival?.tag === tag && arrival.transition === transition ? arrival : undefined;
  }
}

/** Merges the signals that come to one vertex. */
export class Merger {
  private arrivals: Arrival[] = [];
  private readonly index = new ArrivalIndex();
  private readonly sign: number;

  constructor(private readonly side: Side) {
    this.sign = signOf(side);
    this.index.load(this.arrivals);
  }

  add(tag: number, transition: Transition, time: number, origin: ClockPoint | undefined): void {
    const worst = this.index.find(tag, transition);
    if (!worst) {
      this.index.note(this.arrivals.push(new Arrival(tag, transition, time, origin)) - 1);
      return;
    }
    const lead = this.sign * (time - worst.time);
    if (origin !== worst.origin && Math.abs(lead) < ((lead > 0 ? origin : worst.origin)?.spread ?? 0)) {
      if (worst.rivals === NO_RIVALS) worst.rivals = [];
      worst.rivals.push(lead > 0 ? { time: worst.time, origin: worst.origin } : { time, origin });
    }
    if (lead <= 0) return;
    worst.time = time;
    worst.origin = origin;
  }

  /** Hands over what was added, and starts afresh. */
  take(): Arrival[] {
    const { arrivals } = this;
    for (const arrival of arrivals) if (arrival.rivals.length > 0) this.prune(arrival);
    this.arrivals = [];
    this.index.load(this.arrivals);
    return arrivals;
  }

  /** The worst signal can gain on a rival only the spread of that part of its clock's path which is its own. */
  private prune(worst: Arrival): void {
    const { sign, side } = this;
    const { origin, time } = worst;
    const kept = new Map<Signal['origin'], Signal>();
    for (const rival of worst.rivals) {
      const lead = sign * (time - rival.time);
      const twin = kept.get(rival.origin);
      if (
        !origin ||
        rival.origin === origin ||
        lead >= origin.spread ||
        (twin && sign * twin.time >= sign * rival.time)
      )
        continue;
      const shared = rival.origin ? commonSpread(origin, side, rival.origin, side) : 0;
      if (lead < origin.spread - shared) kept.set(rival.origin, rival);
    }
    worst.rivals = kept.size > 0 ? [...kept.values()] : NO_RIVALS;
  }
}

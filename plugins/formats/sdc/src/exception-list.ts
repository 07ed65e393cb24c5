import type { HoldRule, PathRule, Transition } from '@cellwright/model';
import type { Budget } from './tcl/budget.js';
import type { DesignObject } from './values.js';

export interface Stop {
  readonly role: 'from' | 'through' | 'to';
  readonly objects: ReadonlySet<DesignObject>;
  readonly transition?: Transition;
}

/** The paths that meet each of the stops in turn. */
export interface Paths {
  readonly stops: readonly Stop[];
  readonly arriving?: Transition;
}

export interface DraftException extends Paths {
  readonly rule: PathRule | HoldRule;
}

function shapeOf({ stops, arriving }: Paths): string {
  return `${stops.map(({ role, transition }) => role + transition).join()} ${arriving}`;
}

/** The exceptions of setup or of hold. A later one takes over the paths that an earlier one of its kind named alike. */
export class ExceptionList {
  private readonly exceptions = new Set<DraftException>();
  /** For each object, the exceptions that name it. Those without stops are under undefined. */
  private readonly naming = new Map<DesignObject | undefined, Set<DraftException>>();

  get all(): DraftException[] {
    return [...this.exceptions];
  }

  add(exception: DraftException, budget: Budget): void {
    // False paths do not differ in anything that a later one could take over.
    if (exception.rule.kind !== 'false') this.reset(exception, budget, exception.rule.kind);
    this.insert(exception);
  }

  /** Takes those paths out of the exceptions that name them alike: all, or those of one kind. */
  reset(paths: Paths, budget: Budget, kind?: DraftException['rule']['kind']): void {
    const shape = shapeOf(paths);
    const rivals = (paths.stops.length > 0 ? paths.stops.map(({ objects }) => [...objects]) : [[undefined]])
      .map((objects) => objects.flatMap((object) => this.naming.get(object) ?? []))
      .map((sets) => ({ sets, size: sets.reduce((sum, { size }) => sum + size, 0) }))
      .reduce((fewest, next) => (next.size < fewest.size ? next : fewest));
    budget.items(rivals.size);
    for (const old of new Set(rivals.sets.flatMap((set) => [...set]))) {
      if ((kind ?? old.rule.kind) !== old.rule.kind || shapeOf(old) !== shape) continue;
      budget.items(old.stops.reduce((sum, { objects }) => sum + objects.size, 0));
      const part = (named: boolean): Stop[] =>
        old.stops.map((stop, at) => ({
          ...stop,
          objects: new Set(
            [...stop.objects].filter((object) => paths.stops[at].objects.has(object) === named),
          ),
        }));
      const shared = part(true);
      if (shared.some(({ objects }) => objects.size === 0)) continue;
      this.remove(old);
      // What is left falls into pieces, by the first stop at which a path is not among the new ones.
      part(false).forEach((rest, at) => {
        if (rest.objects.size > 0)
          this.insert({ ...old, stops: [...shared.slice(0, at), rest, ...old.stops.slice(at + 1)] });
      });
    }
  }

  private keysOf({ stops }: Paths): (DesignObject | undefined)[] {
    return stops.length > 0 ? stops.flatMap(({ objects }) => [...objects]) : [undefined];
  }

  private insert(exception: DraftException): void {
    this.exceptions.add(exception);
    for (const key of this.keysOf(exception))
      this.naming.set(key, (this.naming.get(key) ?? new Set()).add(exception));
  }

  private remove(exception: DraftException): void {
    this.exceptions.delete(exception);
    for (const key of this.keysOf(exception)) this.naming.get(key)?.delete(exception);
  }
}
